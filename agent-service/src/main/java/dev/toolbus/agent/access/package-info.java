/** Teams, their tokens and limits, who a request comes from, and the audit log. */
package dev.toolbus.agent.access;
