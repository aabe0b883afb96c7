/** The transport that every protocol shares: addresses, connections, proxies and server-sent events. */
package dev.toolbus.agent.model.http;
