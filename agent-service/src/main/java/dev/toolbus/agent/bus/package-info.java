/** All that speaks to Kafka: calls, results, topics and dead letters. */
package dev.toolbus.agent.bus;
