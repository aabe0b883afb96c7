/** The front doors. Each has the code that only it needs, and leaves storage and delivery to the services. */
package dev.toolbus.agent.api;
