/** The limits on how many runs are open, for new requests and for child runs alike. */
package dev.toolbus.agent.engine.room;
