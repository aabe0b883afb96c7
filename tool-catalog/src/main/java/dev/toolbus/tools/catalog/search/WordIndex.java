package dev.toolbus.tools.catalog.search;

import dev.toolbus.text.Words;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.analysis.en.EnglishMinimalStemmer;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.search.FuzzyTermsEnum;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.BitSetIterator;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;

/** Which names hold which words. It lives on the heap, and a name's number is its place in the list given. */
final class WordIndex {
    static final String STEMS = "stems";
    private static final String WORDS = "words";

    /** Each two neighbouring words run together, so that "spiderman" finds "Spider-Man". */
    private static final String PAIRS = "pairs";

    private final IndexReader reader;

    WordIndex(List<String> names) throws IOException {
        ByteBuffersDirectory directory = new ByteBuffersDirectory();
        // Merging could reorder the documents.
        var config = new IndexWriterConfig(new WhitespaceAnalyzer()).setMergePolicy(NoMergePolicy.INSTANCE);
        try (IndexWriter writer = new IndexWriter(directory, config)) {
            for (String name : names) {
                List<String> words = Words.of(name);
                String stems = words.stream().map(WordIndex::stem).collect(Collectors.joining(" "));
                String pairs = IntStream.range(1, words.size())
                        .mapToObj(i -> stem(words.get(i - 1) + words.get(i)))
                        .collect(Collectors.joining(" "));
                writer.addDocument(List.of(
                        new TextField(PAIRS, pairs, Field.Store.NO),
                        new TextField(WORDS, String.join(" ", words), Field.Store.NO),
                        new TextField(STEMS, stems, Field.Store.NO)));
            }
        }
        reader = DirectoryReader.open(directory);
    }

    /** Plurals only: a keener stemmer finds a "Model Wash" for "washing". */
    static String stem(String word) {
        char[] letters = (word.endsWith("es") ? word.replaceFirst("(?<=x|ss|sh|ch)es$", "") : word).toCharArray();
        return new String(letters, 0, new EnglishMinimalStemmer().stem(letters, letters.length));
    }

    IndexReader reader() {
        return reader;
    }

    boolean has(String word) throws IOException {
        return reader.docFreq(new Term(STEMS, stem(word))) + reader.docFreq(new Term(PAIRS, stem(word))) > 0;
    }

    /** For each name, the share of the words that it holds, from 0 to 1. A rare word counts for more. */
    float[] coverage(List<String> words) throws IOException {
        float[] coverage = new float[reader.maxDoc()];
        float total = 0;
        for (int i = 0; i < words.size(); i++) {
            FixedBitSet names = holders(words, i);
            float weight = (float) Math.log(1 + coverage.length / (names.cardinality() + 1.0));
            total += weight;
            BitSetIterator each = new BitSetIterator(names, 0);
            while (each.nextDoc() != BitSetIterator.NO_MORE_DOCS) {
                coverage[each.docID()] += weight;
            }
        }
        for (int name = 0; name < coverage.length; name++) {
            coverage[name] /= total;
        }
        return coverage;
    }

    /** The commonest of the closest words with the same first letter, or the word itself if none is close. */
    String respell(String word) throws IOException {
        Terms words = MultiTerms.getTerms(reader, WORDS);
        int maxEdits = word.length() < 4 ? 0 : word.length() < 8 ? 1 : 2;
        for (int edits = 1; words != null && edits <= maxEdits; edits++) {
            FuzzyTermsEnum close = new FuzzyTermsEnum(words, new Term(WORDS, word), edits, 1, true);
            String best = word;
            int bestCount = 0;
            for (BytesRef found = close.next(); found != null; found = close.next()) {
                if (close.docFreq() > bestCount) {
                    best = found.utf8ToString();
                    bestCount = close.docFreq();
                }
            }
            if (bestCount > 0) {
                return best;
            }
        }
        return word;
    }

    /** A word may also be run together with its neighbour, so that "cross bow" finds "Crossbow". */
    private FixedBitSet holders(List<String> words, int at) throws IOException {
        FixedBitSet names = new FixedBitSet(reader.maxDoc());
        mark(names, STEMS, words.get(at));
        mark(names, PAIRS, words.get(at));
        for (int second = Math.max(1, at); second <= at + 1 && second < words.size(); second++) {
            mark(names, STEMS, words.get(second - 1) + words.get(second));
        }
        return names;
    }

    private void mark(FixedBitSet names, String field, String word) throws IOException {
        PostingsEnum found = MultiTerms.getTermPostingsEnum(reader, field, new BytesRef(stem(word)), PostingsEnum.NONE);
        if (found != null) {
            names.or(found);
        }
    }
}
