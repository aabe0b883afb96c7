/** The HTTP side of asking a model: connections, proxies, and one request with its timeouts. */
package dev.toolbus.agent.model.http;
