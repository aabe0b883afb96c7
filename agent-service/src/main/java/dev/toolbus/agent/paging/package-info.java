/** How every list is asked for and given in parts. */
package dev.toolbus.agent.paging;
