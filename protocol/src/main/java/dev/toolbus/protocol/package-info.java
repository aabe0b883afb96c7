/** What the project's own services share. The formats on the wire are API; these classes are not. */
package dev.toolbus.protocol;
