/** Checks what comes from outside, and words the refusal. */
package dev.toolbus.agent.validation;
