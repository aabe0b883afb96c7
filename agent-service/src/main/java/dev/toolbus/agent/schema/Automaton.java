package dev.toolbus.agent.schema;

import com.google.re2j.Pattern;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * Matches what RE2 does not, lookaround and large counts, in linear time too. Each lookaround gets one pass over the
 * value, backwards for a lookahead, that marks the positions at which it holds. RE2 still judges single characters.
 */
final class Automaton {
    private static final int MAX_DEPTH = 64;
    private static final int VISITS_PER_STEP = 64;

    private sealed interface Part {}

    private record Single(Pattern character) implements Part {}

    private record Anchor(String token) implements Part {}

    private record Look(Automaton inner, boolean wanted) implements Part {}

    private record Choice(List<List<Part>> branches) implements Part {}

    private record Repeat(Part part, int least, int most) implements Part {}

    /** Leads on to all of {@code next} where {@code test} holds. Only a {@link Single} uses up a character. */
    private record State(Part test, List<Integer> next) {}

    private static final Part ALWAYS = new Anchor("");
    private static final int END = 0;

    private final List<State> states = new ArrayList<>(List.of(new State(ALWAYS, List.of())));
    private final boolean backwards;
    private final int start;

    private Automaton(Part pattern, boolean backwards) {
        this.backwards = backwards;
        this.start = build(pattern, END);
    }

    /** The tokens must make a valid pattern. Flags count only at its beginning. */
    static Automaton of(List<String> tokens) {
        Deque<String> rest = new ArrayDeque<>(tokens);
        String flags = PatternTokens.isFlags(rest.element()) && !rest.element().contains("m") ? rest.remove() : "";
        return new Automaton(parse(rest, flags, 0), false);
    }

    private static Part parse(Deque<String> rest, String flags, int depth) {
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("has groups more than " + MAX_DEPTH + " deep; flatten it.");
        }
        List<List<Part>> branches = new ArrayList<>();
        List<Part> branch = new ArrayList<>();
        for (String token = rest.poll(); token != null && !token.equals(")"); token = rest.poll()) {
            int[] counts = PatternTokens.counts(token);
            if (token.equals("|")) {
                branches.add(branch);
                branch = new ArrayList<>();
            } else if (counts.length > 0) {
                branch.add(new Repeat(branch.remove(branch.size() - 1), counts[0], counts[1]));
                // Laziness changes what is matched, not whether anything is.
                if ("?".equals(rest.peek())) {
                    rest.remove();
                }
            } else if (PatternTokens.isLookaround(token)) {
                Automaton inner = new Automaton(parse(rest, flags, depth + 1), !token.contains("<"));
                branch.add(new Look(inner, token.endsWith("=")));
            } else if (token.matches("\\(\\?[a-zA-Z-]+[:)]")) {
                throw new IllegalArgumentException(
                        "has %s beside lookaround or a count over 1,000; use only (?i) or (?s), at its beginning."
                                .formatted(token));
            } else if (token.startsWith("(")) {
                branch.add(parse(rest, flags, depth + 1));
            } else {
                boolean anchor = token.matches("[$^]|\\\\[AzbB]");
                branch.add(anchor ? new Anchor(token) : new Single(Pattern.compile(flags + token)));
            }
        }
        branches.add(branch);
        return new Choice(branches);
    }

    /** Returns the state from which matching {@code part} leads to {@code next}. */
    private int build(Part part, int next) {
        if (part instanceof Choice choice) {
            List<Integer> firsts = new ArrayList<>();
            for (List<Part> branch : choice.branches()) {
                int first = next;
                for (int i = 0; i < branch.size(); i++) {
                    first = build(branch.get(backwards ? i : branch.size() - 1 - i), first);
                }
                firsts.add(first);
            }
            return firsts.size() == 1 ? firsts.get(0) : add(ALWAYS, firsts);
        }
        if (part instanceof Repeat repeat) {
            int first = next;
            if (repeat.most() < 0) {
                List<Integer> onOrAgain = new ArrayList<>(List.of(next));
                int loop = add(ALWAYS, onOrAgain);
                onOrAgain.add(build(repeat.part(), loop));
                first = repeat.least() == 0 ? loop : onOrAgain.get(1);
            }
            for (int i = repeat.least(); i < repeat.most(); i++) {
                first = add(ALWAYS, List.of(next, build(repeat.part(), first)));
            }
            for (int i = repeat.most() < 0 ? 1 : 0; i < repeat.least(); i++) {
                first = build(repeat.part(), first);
            }
            return first;
        }
        return add(part, List.of(next));
    }

    private int add(Part test, List<Integer> next) {
        states.add(new State(test, next));
        return states.size() - 1;
    }

    boolean find(String value) {
        return !new Search(value.codePoints().toArray()).ends(this).isEmpty();
    }

    private static final class Search {
        private final int[] text;
        private final IdentityHashMap<Automaton, BitSet> ends = new IdentityHashMap<>();
        private final IdentityHashMap<Part, Map<Integer, Boolean>> judged = new IdentityHashMap<>();
        private long visits;

        Search(int[] text) {
            this.text = text;
        }

        /** The positions at which a match ends, wherever it began. */
        BitSet ends(Automaton automaton) {
            BitSet found = ends.get(automaton);
            if (found == null) {
                found = pass(automaton);
                ends.put(automaton, found);
            }
            return found;
        }

        private BitSet pass(Automaton automaton) {
            Budget.spend(1 + automaton.states.size() / 1024);
            BitSet found = new BitSet();
            int[] seenAt = new int[automaton.states.size()];
            Deque<Integer> now = new ArrayDeque<>();
            for (int step = 0; step <= text.length; step++) {
                int at = automaton.backwards ? text.length - step : step;
                Deque<Integer> later = new ArrayDeque<>();
                for (now.push(automaton.start); !now.isEmpty(); ) {
                    int index = now.pop();
                    if (++visits % VISITS_PER_STEP == 0) {
                        Budget.spend(1);
                    }
                    if (seenAt[index] <= step) {
                        seenAt[index] = step + 1;
                        State state = automaton.states.get(index);
                        if (!(state.test() instanceof Single single)) {
                            now.addAll(holds(state.test(), at) ? state.next() : List.of());
                        } else if (step < text.length && takes(single, text[automaton.backwards ? at - 1 : at])) {
                            later.addAll(state.next());
                        }
                    }
                }
                found.set(at, seenAt[END] > step);
                now = later;
            }
            return found;
        }

        private boolean takes(Single single, int character) {
            return judged.computeIfAbsent(single, part -> new HashMap<>()).computeIfAbsent(character, c -> {
                Budget.spend(1);
                return single.character().matches(Character.toString(c));
            });
        }

        private boolean holds(Part test, int at) {
            if (test instanceof Look look) {
                return ends(look.inner()).get(at) == look.wanted();
            }
            return switch (((Anchor) test).token()) {
                case "^", "\\A" -> at == 0;
                case "$", "\\z" -> at == text.length;
                case "\\b" -> isWord(at - 1) != isWord(at);
                case "\\B" -> isWord(at - 1) == isWord(at);
                default -> true;
            };
        }

        private boolean isWord(int at) {
            int c = at < 0 || at >= text.length ? ' ' : text[at];
            return c == '_' || (c < 128 && Character.isLetterOrDigit(c));
        }
    }
}
