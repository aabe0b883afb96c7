/** The models that an admin has named, and the client that asks them. Start at {@code Question}. */
package dev.toolbus.agent.model;
