/** What the native build of any service must be told. It runs inside that build, and is never loaded after it. */
package dev.toolbus.protocol.build;
