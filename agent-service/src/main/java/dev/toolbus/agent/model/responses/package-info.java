/** OpenAI's Responses protocol. */
package dev.toolbus.agent.model.responses;
