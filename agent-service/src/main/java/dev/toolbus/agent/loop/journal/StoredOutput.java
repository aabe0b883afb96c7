package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;

/**
 * A call's output that is too large for the journal.
 *
 * @param shown what the model is told: the output, or its {@code output_field}
 * @param shownIsString it is a JSON string, of which the model is told the content
 * @param excerptTokens the size of as much of it as fits in a prompt
 */
public record StoredOutput(Payload output, Payload shown, boolean shownIsString, long excerptTokens) {
    /** Stands as the output, for a release that was rolled back to and ignores the reference. */
    public static final JsonNode PLACEHOLDER =
            TextNode.valueOf("[This result is stored in a form that needs a later release of Toolbus.]");
}
