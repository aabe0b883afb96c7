package dev.toolbus.cli.manifest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.client.Api;
import java.util.Locale;

/** A team, model or agent as a file defines it. The body is what the API takes, and the API checks it. */
public record Definition(Kind kind, String name, ObjectNode body) {
    /** In the order in which they are applied, since an agent needs its model. */
    public enum Kind {
        TEAM,
        MODEL,
        AGENT;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        /** Its key in a file, and its collection in the API. */
        String section() {
            return label() + "s";
        }
    }

    public String path() {
        return Api.path("/v1/{}/{}", kind.section(), name);
    }

    @Override
    public String toString() {
        return kind.label() + " " + name;
    }
}
