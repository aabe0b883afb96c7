/** The database's URL and its JDBC connections. Nothing here needs the reactive client. */
package dev.toolbus.database;
