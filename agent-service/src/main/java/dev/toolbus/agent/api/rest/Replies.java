package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.support.Refusal;
import dev.toolbus.agent.support.Saved;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

final class Replies {
    private Replies() {}

    static <T> RestResponse<T> saved(Saved<T> saved) {
        return RestResponse.status(
                saved.created() ? RestResponse.Status.CREATED : RestResponse.Status.OK, saved.value());
    }

    /** Jakarta REST would read {@code dry_run=1} as false, and carry out what was meant as a trial. */
    static boolean flag(String name, @Nullable String value) {
        if (value != null && !value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw Refusal.invalid(name, "%s is %s; give true or false.".formatted(name, Refusal.quote(value)));
        }
        return Boolean.parseBoolean(value);
    }
}
