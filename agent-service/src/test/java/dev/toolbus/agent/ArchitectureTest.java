package dev.toolbus.agent;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String ROOT = "dev.toolbus.agent.";
    private static final JavaClasses SERVICE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.toolbus.agent");

    @Test
    void packagesDependOneWay() {
        slices().matching(ROOT + "(**)").should().beFreeOfCycles().check(SERVICE);
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT + "api..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(ROOT + "api..")
                .check(SERVICE);
    }

    @Test
    void everyPackageSaysWhatItIsFor() {
        assertThat(SERVICE.stream().map(JavaClass::getPackageName).distinct())
                .allSatisfy(name -> assertThat(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
                        .exists());
    }

    @Test
    void noClassNameOccursTwice() {
        assertThat(SERVICE.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    /** Whatever else it used, the simulation could not replace. */
    @Test
    void theEngineReachesTheWorldOnlyThroughItsPorts() {
        classes()
                .that()
                .resideInAPackage(ROOT + "engine..")
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage(
                                ROOT + "engine..",
                                ROOT + "loop..",
                                ROOT + "validation",
                                ROOT + "digest",
                                "dev.toolbus.protocol",
                                "com.fasterxml..",
                                "io.smallrye.config",
                                "io.quarkus.runtime.configuration",
                                "jakarta.inject",
                                "org.jboss.logging",
                                "org.jspecify..",
                                "java..")
                        .or(nameMatching("io\\.vertx\\.core\\.(Future|Promise|CompositeFuture|AsyncResult|Handler)")))
                .check(SERVICE);
        noClasses()
                .that()
                .resideInAPackage(ROOT + "engine..")
                .should()
                .callMethodWhere(target(owner(nameMatching("java\\..*")))
                        .and(target(nameMatching("now|currentTimeMillis|nanoTime|sleep"))))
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
                        "java.util.concurrent.atomic",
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
