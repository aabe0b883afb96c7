package dev.toolbus.cli.command;

import picocli.CommandLine.Option;

final class JsonOption {
    @Option(names = "--json", description = "Print JSON, for scripts.")
    boolean wanted;
}
