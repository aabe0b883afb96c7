/** What a run's entries fold into. Every view of a run is made from this. */
package dev.toolbus.agent.loop.state;
