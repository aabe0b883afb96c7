/**
 * The models that an admin has named, and the client that asks them through a {@code ModelProtocol}. Start at
 * {@code RetryingModelCall}.
 */
package dev.toolbus.agent.model;
