/** The Chat Completions protocol, with an agent as the model. Start at {@code OpenAiResource}. */
package dev.toolbus.agent.api.openai;
