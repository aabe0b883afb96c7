/**
 * Reads the calls that a server left as text, and mends names and arguments, for every protocol. Start at
 * {@code TextScanner} and {@code OfferedTools}.
 */
package dev.toolbus.agent.model.toolcalls;
