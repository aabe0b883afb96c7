/** Hashes that name things. */
package dev.toolbus.agent.digest;
