/**
 * What lets several engines share one database: leases, the outbox, and the sweeper that moves runs which nothing else
 * will.
 */
package dev.toolbus.agent.engine.cluster;
