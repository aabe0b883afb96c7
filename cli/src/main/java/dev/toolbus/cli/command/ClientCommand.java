package dev.toolbus.cli.command;

import picocli.CommandLine.Mixin;

/** The flags of every command that asks a stack for something and prints the answer. */
abstract class ClientCommand {
    @Mixin
    final DataOption data = new DataOption();

    @Mixin
    final JsonOption json = new JsonOption();
}
