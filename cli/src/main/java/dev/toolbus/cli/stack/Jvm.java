package dev.toolbus.cli.stack;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The options of every JVM of the local stack, chosen to fit them all on two cores and in 2.5 GB. */
final class Jvm {
    private static final String COMMON =
            "-XX:+UseSerialGC -XX:MetaspaceSize=160m -XX:+ExitOnOutOfMemoryError -XX:-UsePerfData"
                    + " -Djava.net.preferIPv4Stack=true -Dfile.encoding=UTF-8";

    /** The JVM logs that this is deprecated. It takes a tenth off the start of programs that were built here. */
    private static final String UNVERIFIED = "-XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

    /** With its usual inlining, the optimising compiler takes most of a core for the first minutes under load. */
    private static final String MODEST_JIT = "-XX:MaxInlineLevel=5 -XX:FreqInlineSize=70 -XX:InlineSmallCode=700"
            + " -XX:LoopOptsCount=5 -XX:LoopUnrollLimit=0";

    private Jvm() {}

    /** The processes share the cores, so more event loops would only hand work to each other. */
    private static String forThisMachine() {
        int eventLoops = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
        boolean hugePages = Files.exists(Path.of("/sys/kernel/mm/transparent_hugepage"));
        return "-Dquarkus.vertx.event-loops-pool-size=" + eventLoops
                + (hugePages ? " -XX:+UseTransparentHugePages" : "");
    }

    private static String sizing(String process) {
        return switch (process) {
            case "agent-service" -> "-Xms192m -Xmn96m -Xmx1g";
            case "kafka" -> "-Xms128m -Xmn48m -Xmx512m";
            case "tool-catalog" -> "-Xms64m -Xmn32m -Xmx2g --enable-native-access=ALL-UNNAMED";
            default -> "-Xms64m -Xmn32m -Xmx384m";
        };
    }

    static List<String> command(String process, String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(options(process));
        command.addAll(List.of(arguments));
        return command;
    }

    /** An executable gets the JVM's properties and its limit on the heap, which would otherwise be most of the memory. */
    static List<String> command(String process, Path executable) {
        return Stream.concat(
                        Stream.of(executable.toString()),
                        options(process).stream().filter(option -> option.matches("-D.*|-Xmx.*")))
                .toList();
    }

    /** The user's options come last, and so win. */
    private static List<String> options(String process) {
        String own = "TOOLBUS_JAVA_OPTS_" + process.toUpperCase(Locale.ROOT).replace('-', '_');
        String options = String.join(
                " ",
                COMMON,
                UNVERIFIED,
                MODEST_JIT,
                forThisMachine(),
                sizing(process),
                System.getenv().getOrDefault("TOOLBUS_JAVA_OPTS", ""),
                System.getenv().getOrDefault(own, ""));
        return List.of(options.strip().split("\\s+"));
    }
}
