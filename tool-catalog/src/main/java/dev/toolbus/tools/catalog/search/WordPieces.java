package dev.toolbus.tools.catalog.search;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.protocol.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * BERT's tokenizer, for words that are already folded: the longest known piece first. It is written out because the
 * library that would do it calls out to the network as it loads, and has no build for Intel Macs.
 */
final class WordPieces {
    private static final int MAX_TOKENS = 128;
    private static final int MAX_WORD = 100;
    private static final Pattern AROUND_HAN = Pattern.compile("(?<=\\p{IsHan})|(?=\\p{IsHan})");

    private final Map<String, Long> vocabulary = new HashMap<>();

    WordPieces(byte[] tokenizerJson) throws IOException {
        JsonNode pieces = Json.MAPPER.readTree(tokenizerJson).at("/model/vocab");
        pieces.forEachEntry((piece, id) -> vocabulary.put(piece, id.longValue()));
    }

    boolean isWhole(String word) {
        return vocabulary.containsKey(word);
    }

    long[] encode(List<String> words) {
        Stream<String> pieces = words.stream()
                .flatMap(AROUND_HAN::splitAsStream)
                .flatMap(word -> split(word).stream())
                .limit(MAX_TOKENS - 2);
        return Stream.concat(Stream.concat(Stream.of("[CLS]"), pieces), Stream.of("[SEP]"))
                .mapToLong(piece -> Objects.requireNonNull(vocabulary.get(piece)))
                .toArray();
    }

    private List<String> split(String word) {
        List<String> pieces = new ArrayList<>();
        for (int start = 0; start < word.length(); ) {
            String prefix = start == 0 ? "" : "##";
            int end = word.length() > MAX_WORD ? start : word.length();
            while (end > start && !vocabulary.containsKey(prefix + word.substring(start, end))) {
                end--;
            }
            if (end == start) {
                return List.of("[UNK]");
            }
            pieces.add(prefix + word.substring(start, end));
            start = end;
        }
        return pieces;
    }
}
