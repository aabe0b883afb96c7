/** What all users of PostgreSQL share: transactions, caches of tables, and notifications between replicas. */
package dev.toolbus.agent.store;
