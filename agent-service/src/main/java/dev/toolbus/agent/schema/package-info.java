/**
 * Accepts the JSON Schemas that people write, checks values against them at a bounded cost, and makes the form that
 * models are offered. Start at {@code SchemaIntake}, {@code SchemaValidator} and {@code PortableSchema}.
 */
package dev.toolbus.agent.schema;
