package dev.toolbus.agent.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Payload;
import dev.toolbus.agent.loop.journal.StoredOutput;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonPartsTest {
    private static final String JSON = "{\"say\":\"\\\"caf\u00e9\\\" \\\\ \ud83d\ude00\"}";
    private static final String STRING = "\"line\\none \u20ac\"";

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 1000})
    void storedJsonIsWrittenInPlaceWhereverItsSlicesEnd(int slice) {
        ObjectNode view = Json.object();
        view.set("output", StoredJson.output(stored(JSON)));
        view.putArray("texts")
                .add(StoredJson.text("", stored(JSON)))
                .add(StoredJson.text("An \"edit\": ", stored(STRING)))
                .add(StoredJson.text("", stored("\"\"")))
                .add("last");

        JsonNode written = Json.restore(write(JsonParts.ifSmall("", view, "").orElseThrow(), slice), JsonNode.class);

        assertThat(written.get("output").toString()).isEqualTo(JSON);
        assertThat(written.get("texts"))
                .extracting(JsonNode::textValue)
                .containsExactly(JSON, "An \"edit\": line\none \u20ac", "", "last");
    }

    @Test
    void aLargeViewIsNotSmallAndComesInPieces() {
        List<String> view = Collections.nCopies(1000, "x".repeat(1000));

        assertThat(JsonParts.ifSmall("", view, "")).isEmpty();
        assertThat(JsonParts.of("", view, "").poll().length()).isLessThanOrEqualTo(JsonParts.SMALL_BYTES);
        assertThat(write(JsonParts.of("data: ", view, "\n"), 1)).isEqualTo("data: " + Json.storable(view) + "\n");
    }

    @Test
    void noOtherWriterCanLeaveAnOutputOutUnnoticed() {
        assertThatThrownBy(() -> Json.bytes(StoredJson.output(stored(JSON))))
                .hasStackTraceContaining("must be written through JsonParts");
    }

    /** Its digest is its content. */
    private static StoredOutput stored(String json) {
        Payload payload = new Payload(new UUID(0, 1), json, json.getBytes(StandardCharsets.UTF_8).length);
        return new StoredOutput(payload, payload, json.startsWith("\""), 1);
    }

    private static String write(JsonParts parts, int slice) {
        JsonParts.Slices slices = (payload, offset) -> Uni.createFrom()
                .item(Buffer.buffer(payload.digest()).slice(offset, Math.min(payload.bytes(), offset + slice)));
        Buffer all = Buffer.buffer();
        while (!parts.isDone()) {
            all.appendBuffer(parts.read(slices).await().indefinitely());
        }
        return all.toString();
    }
}
