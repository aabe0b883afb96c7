package dev.toolbus.cli.command;

import picocli.CommandLine.Command;

@Command(name = "catalog", description = "Manage the product catalogue.", subcommands = CatalogImport.class)
public final class Catalog {}
