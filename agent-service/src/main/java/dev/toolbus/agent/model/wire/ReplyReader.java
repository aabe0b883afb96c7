package dev.toolbus.agent.model.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import dev.toolbus.agent.model.Fault;
import dev.toolbus.agent.model.Fault.Kind;
import dev.toolbus.agent.model.ModelProtocol;
import dev.toolbus.agent.model.ProviderErrors;
import dev.toolbus.agent.model.Reading;
import dev.toolbus.agent.model.http.ServerSentEvents;
import dev.toolbus.protocol.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the body of one 2xx response. Its first byte tells JSON from a stream: neither the request nor the content type
 * does. The outcome is the same however the bytes are cut.
 */
public final class ReplyReader implements ModelProtocol.ResponseReader {
    /** A stream spends some 300 bytes on each token. */
    static final int MAX_STREAM_BYTES = 128 << 20;
    /** A JSON body, or one event of a stream. */
    public static final int MAX_DOCUMENT_BYTES = 16 << 20;

    private static final int QUOTED_BYTES = 300;
    /** Servers written in Python put NaN and -Infinity in their timings and log probabilities. */
    private static final ObjectReader TREES =
            Json.MAPPER.readerFor(JsonNode.class).with(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS);

    private final ReplyAssembler assembler;
    private final ByteArrayOutputStream kept = new ByteArrayOutputStream(0);
    private @Nullable ServerSentEvents stream;
    private @Nullable Fault fault;
    private long received;
    private long sinceEvent;
    private long longestDocument;
    private boolean progressed;
    private boolean done;

    ReplyReader(ReplyAssembler assembler) {
        this.assembler = assembler;
    }

    @Override
    public boolean feed(byte[] bytes) {
        received += bytes.length;
        sinceEvent += bytes.length;
        longestDocument = Math.max(longestDocument, sinceEvent);
        if (!ended() && (received > MAX_STREAM_BYTES || sinceEvent > MAX_DOCUMENT_BYTES)) {
            fail(ReplyAssembler.TOO_LONG);
        }
        int start = kept.size() == 0 ? afterPadding(bytes) : 0;
        if (ended() || start == bytes.length) {
            return false;
        }
        if (kept.size() == 0 && bytes[start] != '{' && bytes[start] != '[') {
            stream = new ServerSentEvents(this::event);
        }
        if (stream == null) {
            kept.write(bytes, start, bytes.length - start);
            return true;
        }
        kept.write(bytes, start, Math.min(bytes.length - start, QUOTED_BYTES - kept.size()));
        progressed = false;
        stream.feed(bytes, start);
        return progressed || stream.inData();
    }

    @Override
    public boolean ended() {
        return done || assembler.closed() || fault != null;
    }

    @Override
    public long backlog() {
        return stream == null ? 0 : sinceEvent;
    }

    @Override
    public long size() {
        return Math.max(longestDocument, assembler.characters());
    }

    @Override
    public Reading finish() {
        if (stream == null) {
            documents(kept.toString(UTF_8));
        } else if (!ended()) {
            stream.finish();
        }
        if (fault != null) {
            return fault;
        }
        if (!assembler.begun() && !done) {
            String body = new String(kept.toByteArray(), 0, Math.min(kept.size(), QUOTED_BYTES), UTF_8);
            return new Fault(
                    Kind.PASSING, "sent no reply in its protocol, but " + (body.isEmpty() ? "an empty body" : body));
        }
        if (!assembler.isWhole(stream != null, done)) {
            return new Fault(Kind.PASSING, "ended its stream in the middle of the reply");
        }
        return assembler.finish();
    }

    private void event(String type, String data) {
        sinceEvent = 0;
        if (ended() || type.equals("ping")) {
            return;
        }
        if (type.equals("error")) {
            fail(errorEvent(data));
        } else if (data.equals(ServerSentEvents.DONE)) {
            done = true;
        } else if (data.stripLeading().startsWith("{")) {
            progressed = true;
            documents(data);
        }
    }

    private static Fault errorEvent(String data) {
        try {
            return ProviderErrors.inside(Json.MAPPER.readTree(data));
        } catch (IOException notJson) {
            return ProviderErrors.inside(Json.object().put("error", data));
        }
    }

    /** Usually one, but some servers leave out the blank line between events, or send a list of chunks. */
    private void documents(String json) {
        try (JsonParser parser = TREES.createParser(json)) {
            while (fault == null && !assembler.closed() && parser.nextToken() != null) {
                JsonNode document = TREES.readValue(parser);
                if (document.isArray()) {
                    document.forEach(chunk -> accept(chunk));
                } else {
                    accept(document);
                }
            }
        } catch (IOException e) {
            String start = json.substring(0, Math.min(json.length(), QUOTED_BYTES));
            fail(new Fault(Kind.PASSING, "sent JSON that is broken or cut off: " + start));
        }
    }

    private void accept(JsonNode document) {
        fail(assembler.accept(document));
        fail(assembler.excess());
    }

    private void fail(@Nullable Fault next) {
        fault = done || fault != null ? fault : next;
    }

    /** White space, and the bytes of a byte-order mark. */
    private static int afterPadding(byte[] bytes) {
        int i = 0;
        while (i < bytes.length && " \t\r\n\u00ef\u00bb\u00bf".indexOf(bytes[i] & 0xff) >= 0) {
            i++;
        }
        return i;
    }
}
