package dev.toolbus.tools.catalog.search;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import dev.toolbus.text.Words;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** all-MiniLM-L6-v2, in process. Thread-safe; each text takes one core, and its vector depends on it alone. */
@Singleton
public class Embedder {
    private final OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    private final OrtSession session;
    private final WordPieces pieces;

    public Embedder() throws IOException, OrtException {
        runtime.setTelemetry(false);
        pieces = new WordPieces(resource("/all-minilm-l6-v2-q-tokenizer.json"));
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            options.setIntraOpNumThreads(1);
            session = runtime.createSession(resource("/all-minilm-l6-v2-q.onnx"), options);
        }
    }

    public Embedding embed(String text) {
        return embed(Words.of(text));
    }

    Embedding embed(List<String> words) {
        long[] ids = pieces.encode(words);
        long[] ones = new long[ids.length];
        Arrays.fill(ones, 1);
        try (OnnxTensor input = tensor(ids);
                OnnxTensor mask = tensor(ones);
                OnnxTensor types = tensor(new long[ids.length]);
                OrtSession.Result result =
                        session.run(Map.of("input_ids", input, "attention_mask", mask, "token_type_ids", types))) {
            FloatBuffer tokens = ((OnnxTensor) result.get(0)).getFloatBuffer();
            float[] sum = new float[Embedding.DIMENSIONS];
            for (int i = 0; i < tokens.limit(); i++) {
                sum[i % Embedding.DIMENSIONS] += tokens.get(i);
            }
            return Embedding.of(sum);
        } catch (OrtException e) {
            throw new IllegalStateException("The embedding model failed", e);
        }
    }

    /** The model's vocabulary doubles as a dictionary of common English words and names. */
    boolean knows(String word) {
        return pieces.isWhole(word) || pieces.isWhole(word.replaceFirst("s$", ""));
    }

    private OnnxTensor tensor(long[] values) throws OrtException {
        return OnnxTensor.createTensor(runtime, new long[][] {values});
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Embedder.class.getResourceAsStream(name), name)) {
            return in.readAllBytes();
        }
    }
}
