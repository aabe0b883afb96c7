/**
 * The registry's tools for MCP clients, with no sessions. The MCP Java SDK dispatches; its own transport needs servlets,
 * so {@code McpResource} stands in for it.
 */
package dev.toolbus.agent.api.mcp;
