/** Standard variables that every service must read in the same way: those for proxies and for the trace collector. */
package dev.toolbus.protocol.environment;
