package dev.toolbus.sdk;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Offers a public method as a tool. Its class becomes a bean if it is not one already.
 *
 * <p>The parameters are the tool's arguments, named in snake_case; an {@code Optional} or {@code @Nullable} one may be
 * left out, and a {@link CallContext} is filled in by the SDK. A method that returns {@code Uni} runs on an event loop
 * and must not block. Any other runs on a thread of its own. Calls run concurrently.
 */
@Documented
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
public @interface Tool {
    /** By default the method's name in snake_case. */
    String name() default "";

    /** Tells the model what the tool does and when to use it. */
    String description();

    Effect effect() default Effect.UNSAFE;

    /** How long a call may take, counting its wait in the topic. */
    int timeoutMs() default 30_000;

    /** Whether a person must approve each call. */
    boolean approval() default false;

    /** For the service's upkeep: no agent is offered the tool, and only an owner of its team can call it, directly. */
    boolean ownerOnly() default false;
}
