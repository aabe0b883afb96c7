package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.store.Saved;
import org.jboss.resteasy.reactive.RestResponse;

final class Replies {
    private Replies() {}

    static <T> RestResponse<T> saved(Saved<T> saved) {
        return RestResponse.status(
                saved.created() ? RestResponse.Status.CREATED : RestResponse.Status.OK, saved.value());
    }
}
