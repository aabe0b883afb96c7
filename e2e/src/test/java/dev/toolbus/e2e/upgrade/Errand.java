package dev.toolbus.e2e.upgrade;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One run of the load. All that it should do follows from its input, such as {@code LARGE-7}. */
record Errand(Kind kind, String label) {
    /** Each reads a document and then pays, but for {@code FAN_OUT}, whose children do. */
    enum Kind {
        SMALL,
        LARGE,
        FAN_OUT,
        APPROVED,
        /** A turn that waits behind an {@code APPROVED} one. */
        QUEUED,
        /** While its payment awaits approval. */
        CANCELLED
    }

    private static final int CHILDREN = 3;

    static Errand of(String input) {
        String[] parts = input.split("-", 2);
        return new Errand(Kind.valueOf(parts[0]), parts[1]);
    }

    String input() {
        return kind + "-" + label;
    }

    List<Errand> children() {
        return IntStream.range(0, kind == Kind.FAN_OUT ? CHILDREN : 0)
                .mapToObj(child -> new Errand(child == 0 ? Kind.SMALL : Kind.LARGE, label + "_" + child))
                .toList();
    }

    boolean needsApproval() {
        return kind == Kind.APPROVED || kind == Kind.CANCELLED;
    }

    boolean pays() {
        return kind != Kind.FAN_OUT && kind != Kind.CANCELLED;
    }

    /** A large one is over the 8 KiB that format 2 stores by reference, and a model is still shown all of it. */
    String document() {
        Random dice = new Random(input().hashCode());
        int length = kind == Kind.SMALL ? 100 : 9_000 + dice.nextInt(20_000);
        return dice.ints(length, 'a', 'z' + 1).mapToObj(Character::toString).collect(Collectors.joining("", "é😀", ""));
    }

    String receipt() {
        return "Paid for " + input();
    }

    /** The final text, if the model was given every result unchanged. */
    String output() {
        return summary(
                kind == Kind.FAN_OUT
                        ? children().stream().map(Errand::output).toList()
                        : List.of(document(), receipt()));
    }

    static String summary(List<String> results) {
        return results.stream()
                .map(result -> result.length() > 200 ? "text " + result.hashCode() : result)
                .collect(Collectors.joining(", "));
    }
}
