/**
 * Splits a model's text into answer, reasoning and the calls that its server left unparsed. Start at {@code
 * TextScanner}; each way of writing a call is one {@code CallFormat}.
 */
package dev.toolbus.agent.model.text;
