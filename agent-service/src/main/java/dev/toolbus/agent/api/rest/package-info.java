/** The REST front door, and what every HTTP route shares: authentication, problems, paging and event streams. */
package dev.toolbus.agent.api.rest;
