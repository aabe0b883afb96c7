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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** all-MiniLM-L6-v2, in process. Thread-safe. */
@Singleton
public class Embedder {
    /** More texts at once are no faster. */
    private static final int TEXTS_AT_ONCE = 8;

    private final OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    private final OrtSession session;
    private final WordPieces pieces;

    public Embedder() throws IOException, OrtException {
        runtime.setTelemetry(false);
        pieces = new WordPieces(resource("/embedding-model/tokenizer.json"));
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            options.setIntraOpNumThreads(1);
            session = runtime.createSession(resource("/embedding-model/model_quantized.onnx"), options);
        }
    }

    /** On every core. Texts of equal length go through the model together, so that no work is spent on padding. */
    public Map<String, Embedding> embedAll(List<String> texts) {
        Map<String, long[]> tokens = new LinkedHashMap<>();
        texts.forEach(text -> tokens.put(text, pieces.encode(Words.of(text))));
        Map<Integer, List<Map.Entry<String, long[]>>> byLength =
                tokens.entrySet().stream().collect(Collectors.groupingBy(text -> text.getValue().length));
        Queue<List<Map.Entry<String, long[]>>> batches = new ConcurrentLinkedQueue<>();
        for (var alike : byLength.values()) {
            for (int from = 0; from < alike.size(); from += TEXTS_AT_ONCE) {
                batches.add(alike.subList(from, Math.min(from + TEXTS_AT_ONCE, alike.size())));
            }
        }
        Map<String, Embedding> made = new ConcurrentHashMap<>();
        IntStream.range(0, Runtime.getRuntime().availableProcessors())
                .parallel()
                .forEach(core -> {
                    for (var batch = batches.poll(); batch != null; batch = batches.poll()) {
                        List<Embedding> meanings =
                                run(batch.stream().map(Map.Entry::getValue).toArray(long[][]::new));
                        for (int i = 0; i < batch.size(); i++) {
                            made.put(batch.get(i).getKey(), meanings.get(i));
                        }
                    }
                });
        return made;
    }

    Embedding embed(List<String> words) {
        return run(new long[][] {pieces.encode(words)}).get(0);
    }

    private List<Embedding> run(long[][] ids) {
        int length = ids[0].length;
        long[][] ones = new long[ids.length][length];
        Arrays.stream(ones).forEach(row -> Arrays.fill(row, 1));
        try (OnnxTensor input = OnnxTensor.createTensor(runtime, ids);
                OnnxTensor mask = OnnxTensor.createTensor(runtime, ones);
                OnnxTensor types = OnnxTensor.createTensor(runtime, new long[ids.length][length]);
                OrtSession.Result result =
                        session.run(Map.of("input_ids", input, "attention_mask", mask, "token_type_ids", types))) {
            FloatBuffer tokens = ((OnnxTensor) result.get(0)).getFloatBuffer();
            return Stream.generate(() -> meanOfNext(tokens, length))
                    .limit(ids.length)
                    .toList();
        } catch (OrtException e) {
            throw new IllegalStateException("The embedding model failed", e);
        }
    }

    private static Embedding meanOfNext(FloatBuffer tokens, int count) {
        float[] sum = new float[Embedding.DIMENSIONS];
        float[] token = new float[Embedding.DIMENSIONS];
        for (int left = count; left > 0; left--) {
            tokens.get(token);
            for (int i = 0; i < sum.length; i++) {
                sum[i] += token[i];
            }
        }
        return Embedding.of(sum);
    }

    /** The model's vocabulary doubles as a dictionary of common English words and names. */
    boolean knows(String word) {
        return pieces.isWhole(word) || pieces.isWhole(word.replaceFirst("s$", ""));
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Embedder.class.getResourceAsStream(name), name)) {
            return in.readAllBytes();
        }
    }
}
