package dev.toolbus.cli.command;

import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

final class JsonOption {
    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print JSON, for scripts.")
    boolean wanted;
}
