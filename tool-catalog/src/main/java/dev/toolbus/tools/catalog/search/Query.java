package dev.toolbus.tools.catalog.search;

import dev.toolbus.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * What a shopper asks for, with slips mended.
 *
 * @param keywords the words that say what is wanted, which a product's name might hold
 */
record Query(List<String> keywords, Embedding meaning, Kind kind) {
    /** Each with the similarity that a product needs when its name lacks a keyword. */
    enum Kind {
        /** In a large catalogue, the nearest product to a thing that it does not sell comes to about 0.5. */
        NAME(0.52),
        /** A need is further from the product that meets it than a name is. */
        NEED(0.42),
        /** A word that no product has makes it likelier that nothing fits. */
        UNFAMILIAR_NEED(0.47);

        final double floor;

        Kind(double floor) {
            this.floor = floor;
        }
    }

    private static final int NEED_KEYWORDS = 3;

    /** Grammar, politeness, and who a thing is for, which names seldom say. */
    private static final Set<String> FILLERS = Set.copyOf(Words.of("""
            a an the and or of for to in on at with from by about as i im me my myself our his her their is are it has
            have that who which when can will so some something somewhere anything thing things need want buy looking
            please help cheap cheapest best good nice gift present toy toys child children childrens kid kids son daughter
            """));

    /** The words must not be none. */
    static Query of(List<String> typed, WordIndex index, Embedder embedder) throws IOException {
        List<String> words = new ArrayList<>();
        boolean familiar = true;
        for (String word : typed) {
            boolean known = FILLERS.contains(word) || index.has(word);
            familiar &= known;
            // A real word that the catalogue lacks is no slip: "whiskey" must not become "whisker".
            words.add(known || embedder.knows(word) || !word.matches("\\p{L}+") ? word : index.respell(word));
        }
        List<String> keywords =
                words.stream().filter(word -> !FILLERS.contains(word)).toList();
        Embedding meaning = embedder.embed(words);
        if (keywords.isEmpty()) {
            return new Query(words, meaning, Kind.NAME);
        }
        // The whole sentence alone would let "for a child" outweigh "crossbow".
        Embedding focused = keywords.equals(words) ? meaning : meaning.blend(embedder.embed(keywords));
        if (keywords.size() < NEED_KEYWORDS || (!familiar && keywords.equals(words))) {
            return new Query(keywords, focused, Kind.NAME);
        }
        return new Query(keywords, focused, familiar ? Kind.NEED : Kind.UNFAMILIAR_NEED);
    }
}
