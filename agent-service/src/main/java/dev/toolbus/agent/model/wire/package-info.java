/** What the wire protocols share: reading a body, ordering messages, tools in the prompt, and adapting to refusals. */
package dev.toolbus.agent.model.wire;
