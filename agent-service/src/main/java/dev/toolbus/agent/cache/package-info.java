/** Builds caches that are bounded in bytes. */
package dev.toolbus.agent.cache;
