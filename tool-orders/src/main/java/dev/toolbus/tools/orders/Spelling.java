package dev.toolbus.tools.orders;

import dev.toolbus.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Forgives slips within a word, but never an extra word or a digit: "no pepperoni" and "2 Funghi" mean more. */
final class Spelling {
    private static final Set<String> FILLERS = Set.of("a", "pizza", "pizzas");
    private static final int UNLIKE = Integer.MAX_VALUE;

    private Spelling() {}

    /** Empty when no choice is close, or when two are equally close. */
    static <T> Optional<T> closest(String typed, List<T> choices, Function<T, String> name) {
        int best = choices.stream()
                .mapToInt(choice -> slips(typed, name.apply(choice)))
                .min()
                .orElse(UNLIKE);
        List<T> closest = choices.stream()
                .filter(choice -> slips(typed, name.apply(choice)) == best)
                .toList();
        return best != UNLIKE && closest.size() == 1 ? Optional.of(closest.get(0)) : Optional.empty();
    }

    private static int slips(String typed, String name) {
        List<String> given = words(typed);
        List<String> wanted = words(name);
        if (given.size() != wanted.size() || !typed.replaceAll("\\D", "").equals(name.replaceAll("\\D", ""))) {
            return UNLIKE;
        }
        int slips = 0;
        for (int i = 0; i < given.size(); i++) {
            int allowed = Math.min(2, wanted.get(i).length() / 4);
            int distance = new LevenshteinDistance(allowed).apply(given.get(i), wanted.get(i));
            if (distance < 0) {
                return UNLIKE;
            }
            slips += distance;
        }
        return slips;
    }

    private static List<String> words(String text) {
        return Words.of(text).stream().filter(word -> !FILLERS.contains(word)).toList();
    }
}
