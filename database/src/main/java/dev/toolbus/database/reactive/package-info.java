/** Connections of the reactive client that follow the server which takes writes, and close when they go silent. */
package dev.toolbus.database.reactive;
