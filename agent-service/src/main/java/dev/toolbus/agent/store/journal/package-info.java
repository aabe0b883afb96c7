/** The PostgreSQL side of the engine's ports. It is used on the engine thread alone. */
package dev.toolbus.agent.store.journal;
