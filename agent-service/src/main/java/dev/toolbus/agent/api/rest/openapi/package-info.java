/** Completes the generated OpenAPI document. */
package dev.toolbus.agent.api.rest.openapi;
