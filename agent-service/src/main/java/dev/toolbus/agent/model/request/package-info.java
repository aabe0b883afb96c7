/** From a conversation to a request body that providers accept. There is no I/O here; start at {@code RequestWriter}. */
package dev.toolbus.agent.model.request;
