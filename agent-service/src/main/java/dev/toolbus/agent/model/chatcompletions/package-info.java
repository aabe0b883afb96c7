/** OpenAI's Chat Completions, as providers really speak it. There is no I/O here; start at {@code ChatCompletions}. */
package dev.toolbus.agent.model.chatcompletions;
