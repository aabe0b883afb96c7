package dev.toolbus.agent;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String ROOT = "dev.toolbus.agent.";
    private static final JavaClasses SERVICE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.toolbus.agent");

    @Test
    void nothingDependsOnTheFrontDoors() {
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT + "api..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(ROOT + "api..")
                .check(SERVICE);
    }

    @Test
    void theLoopKnowsNoFramework() {
        classes()
                .that()
                .resideInAPackage(ROOT + "loop..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        ROOT + "loop..",
                        "dev.toolbus.protocol",
                        "com.fasterxml.jackson..",
                        "org.jspecify..",
                        "java.lang..",
                        "java.math",
                        "java.time",
                        "java.util",
                        "java.util.function",
                        "java.util.regex",
                        "java.util.stream")
                .check(SERVICE);
    }

    @Test
    void theLoopReadsNoClockAndDrawsNoRandomNumber() {
        noClasses()
                .that()
                .resideInAPackage(ROOT + "loop..")
                .should()
                .callMethodWhere(target(owner(nameMatching("java\\..*")))
                        .and(target(nameMatching("now|currentTimeMillis|nanoTime|random|randomUUID|getenv|sleep"))))
                .orShould()
                .dependOnClassesThat(nameMatching("java\\.(time\\.Clock|util\\.(Date|Random|SplittableRandom))"))
                .check(SERVICE);
    }

    @Test
    void frontDoorsLeaveStorageAndDeliveryToTheServices() {
        noClasses()
                .that()
                .resideInAPackage(ROOT + "api..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..sqlclient..", "org.hibernate..", "jakarta.persistence..", "org.apache.kafka..")
                .check(SERVICE);
    }
}
