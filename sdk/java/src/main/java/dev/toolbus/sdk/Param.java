package dev.toolbus.sdk;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Describes an argument, or a component of a record inside one. Bounds are inclusive and go into the JSON Schema, which
 * the orchestrator checks before it sends a call. On a list or a map, the bounds of numbers and text apply to its
 * elements. A bound that does not suit the type stops the start.
 */
@Documented
@Target({ElementType.PARAMETER, ElementType.RECORD_COMPONENT})
@Retention(RetentionPolicy.RUNTIME)
public @interface Param {
    /** What the model reads. An example helps it most. */
    String value();

    double min() default Double.NEGATIVE_INFINITY;

    double max() default Double.POSITIVE_INFINITY;

    int minLength() default 0;

    int maxLength() default Integer.MAX_VALUE;

    /** The fewest elements of a list, or entries of a map. */
    int minItems() default 0;

    int maxItems() default Integer.MAX_VALUE;
}
