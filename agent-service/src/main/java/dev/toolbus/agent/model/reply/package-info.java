/** From the bytes of a provider's response to a {@code Reply}. There is no I/O here; start at {@code ReplyReader}. */
package dev.toolbus.agent.model.reply;
