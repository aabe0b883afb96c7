/** Builds caches that are bounded in bytes, and estimates what their entries take on the heap. */
package dev.toolbus.agent.cache;
