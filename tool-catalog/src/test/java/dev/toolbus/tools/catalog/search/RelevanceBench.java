package dev.toolbus.tools.catalog.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolbus.text.Words;
import dev.toolbus.tools.catalog.csv.CsvOptions;
import dev.toolbus.tools.catalog.csv.ProductFile;
import dev.toolbus.tools.catalog.product.Product;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.TermQuery;

/** Scores the search beside words alone and embeddings alone. bench/catalog.py runs it on a product file. */
public final class RelevanceBench {
    private final Embedder embedder;
    private final List<Product> products;
    private final List<Embedding> embeddings;
    private final ProductIndex index;
    private final IndexSearcher bm25;

    private record Case(String set, String kind, String query, Pattern right) {
        boolean isMetBy(List<Product> top) {
            return kind.equals("unsold")
                    ? top.isEmpty()
                    : top.stream().anyMatch(found -> right.matcher(found.name()).find());
        }
    }

    private interface Method {
        List<Product> topThree(String query) throws IOException;
    }

    private RelevanceBench(Path file, Embedder embedder) throws IOException {
        this.embedder = embedder;
        products = ProductFile.read(Files.readAllBytes(file), CsvOptions.DETECT).products();
        List<String> names = products.stream().map(Product::name).toList();
        embeddings = names.stream().map(embedder.embedAll(names)::get).toList();
        index = new ProductIndex(products, embeddings, embedder);
        bm25 = new IndexSearcher(new WordIndex(names).reader());
    }

    public static void main(String[] arguments) throws Exception {
        RelevanceBench bench = new RelevanceBench(Path.of(arguments[0]), new Embedder());
        bench.score("together", query -> bench.index.search(query, 3, Optional.empty()));
        bench.score("words alone", bench::byWords);
        bench.score("embeddings alone", bench::byMeaning);
        bench.findTitles();
    }

    private void score(String name, Method method) throws IOException {
        for (String set : List.of("tuning", "held-out")) {
            List<Case> all = cases().filter(each -> each.set().equals(set)).toList();
            List<Case> missed = new ArrayList<>();
            for (Case each : all) {
                if (!each.isMetBy(method.topThree(each.query()))) {
                    missed.add(each);
                }
            }
            System.out.printf(
                    "%s, %s: right in the top three %s, empty when unsold %s; missed %s%n",
                    name,
                    set,
                    share(all, missed, false),
                    share(all, missed, true),
                    missed.stream().map(Case::query).toList());
        }
    }

    private void findTitles() {
        List<Product> tried = IntStream.range(0, products.size())
                .filter(i -> i % 10 == 0)
                .mapToObj(products::get)
                .toList();
        long first = tried.parallelStream().filter(this::findsItself).count();
        System.out.printf("of every tenth title, %d of %d find themselves first%n", first, tried.size());
    }

    private boolean findsItself(Product product) {
        try {
            return index.search(product.name(), 1, Optional.empty()).stream()
                    .anyMatch(found -> found.name().equalsIgnoreCase(product.name()));
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
    }

    private List<Product> byWords(String query) throws IOException {
        BooleanQuery.Builder any = new BooleanQuery.Builder();
        for (String word : Words.of(query)) {
            any.add(new TermQuery(new Term(WordIndex.STEMS, WordIndex.stem(word))), BooleanClause.Occur.SHOULD);
        }
        return Stream.of(bm25.search(any.build(), 3).scoreDocs)
                .map(hit -> products.get(hit.doc))
                .toList();
    }

    private List<Product> byMeaning(String query) {
        Embedding meaning = embedder.embed(Words.of(query));
        return IntStream.range(0, products.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -embeddings.get(i).cosine(meaning)))
                .limit(3)
                .map(products::get)
                .toList();
    }

    private static String share(List<Case> all, List<Case> missed, boolean unsold) {
        long total = count(all, unsold);
        return "%d/%d".formatted(total - count(missed, unsold), total);
    }

    private static long count(List<Case> cases, boolean unsold) {
        return cases.stream()
                .filter(each -> each.kind().equals("unsold") == unsold)
                .count();
    }

    private static Stream<Case> cases() throws IOException {
        try (InputStream in = RelevanceBench.class.getResourceAsStream("/queries.tsv")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> (line + "\t").split("\t", -1))
                    .map(cells -> new Case(cells[0], cells[1], cells[2], Pattern.compile("(?iu)" + cells[3])));
        }
    }
}
