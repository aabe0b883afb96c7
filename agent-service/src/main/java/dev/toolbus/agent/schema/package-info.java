/**
 * Accepts the JSON Schemas that people write, and checks values against them at a bounded cost. Start at
 * {@code SchemaIntake} and {@code SchemaValidator}.
 */
package dev.toolbus.agent.schema;
