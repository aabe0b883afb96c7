/**
 * The tool services that teams register, with their releases, sharing and live instances. Start at {@code Services} for
 * writes and {@code Registry} for reads.
 */
package dev.toolbus.agent.registry;
