/**
 * Metrics, traces and logs of runs. They hold ids, names and outcomes, and never a prompt, an argument, a result or an
 * error's text, which may quote any of those. Used on the engine thread alone.
 */
package dev.toolbus.agent.telemetry;
