/**
 * Makes the loop durable. {@code Runs}, {@code RunControls} and {@code Conversations} serve the front doors;
 * {@code engine} decides, stores and acts; {@code journal} is the SQL.
 */
package dev.toolbus.agent.run;
