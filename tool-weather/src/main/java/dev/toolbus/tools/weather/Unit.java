package dev.toolbus.tools.weather;

public enum Unit {
    CELSIUS,
    FAHRENHEIT
}
