/** Anthropic's Messages protocol. */
package dev.toolbus.agent.model.messages;
