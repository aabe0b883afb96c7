package dev.toolbus.cli.standin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

final class ShoppingSkill implements Skill {
    private static final Pattern WISH = Wording.pattern(
            "\\b(?:I (?:need|want|would like)(?: to (?:buy|get|find))?|I'd like(?: to buy)?|(?:looking|search|shop) for"
                    + "|do you (?:have|sell)|(?:find|buy)(?: me)?|show me|(?=the cheapest (?!one|option)))\\s*\\b(?!to )"
                    + "((?:[^.?!]|\\.(?=\\d))+)");
    private static final Pattern CHEAPEST =
            Wording.pattern("\\b(?:cheapest|least expensive|lowest price|budget.friendly)\\b");
    private static final Pattern BUDGET = Wording.pattern(
            ",? (?:for )?(?:under|below|less than|up to|at most) \\p{Sc}?([0-9]{1,9}(?:\\.[0-9]+)?)(?: dollars| euros)?(?: each)?");
    private static final Pattern BETWEEN_ITEMS = Wording.pattern(",? and |, ");
    private static final Pattern AROUND_ITEM = Wording.pattern(
            "^(?:(?:an?|the|some|any|cheap|cheapest) ){1,3}| for (?:my |our |me$|myself).*|^(?:what|which)\\b.*");

    @Override
    public String tool() {
        return "search_products";
    }

    @Override
    public String example() {
        return "I need a crossbow for my child and Pokémon for myself. What is cheapest?";
    }

    /** "What is cheapest?" is about the latest wish, and gives the same step as that wish does in its question. */
    @Override
    public List<Step> steps(String request, Transcript transcript) {
        List<String> texts = new ArrayList<>();
        if (CHEAPEST.matcher(request).find()) {
            texts.addAll(transcript.earlierQuestions());
            texts.add(transcript.question());
        }
        texts.add(request);
        Collections.reverse(texts);
        boolean cheapest = CHEAPEST.matcher(transcript.question()).find();
        return texts.stream()
                .flatMap(text -> search(text).stream())
                .limit(1)
                .map(arguments -> transcript.call(
                        tool(), arguments, found -> cheapest ? compare(found, transcript) : list(found)))
                .toList();
    }

    private static Optional<ObjectNode> search(String text) {
        Matcher wish = WISH.matcher(text);
        if (!wish.find()) {
            return Optional.empty();
        }
        ObjectNode arguments = Json.object();
        Matcher budget = BUDGET.matcher(wish.group(1));
        Wording.split(BETWEEN_ITEMS, budget.replaceAll("")).stream()
                .map(item -> AROUND_ITEM.matcher(item).replaceAll(""))
                .filter(item -> !item.isEmpty())
                .forEach(item -> arguments.withArrayProperty("queries").add(item));
        if (budget.reset().find()) {
            arguments.put("max_price", new BigDecimal(budget.group(1)));
        }
        return Optional.of(arguments).filter(made -> made.has("queries"));
    }

    private static Step list(JsonNode found) {
        return new Step.Say(found.path("products")
                .propertyStream()
                .map(query -> query.getValue().isEmpty()
                        ? "The shop has nothing for \"%s\".".formatted(query.getKey())
                        : query.getValue()
                                .valueStream()
                                .map(product -> "\n- " + describe(product))
                                .collect(Collectors.joining("", "For \"" + query.getKey() + "\":\n", "")))
                .collect(Collectors.joining("\n\n")));
    }

    private static Step compare(JsonNode found, Transcript transcript) {
        ObjectNode candidates = Json.object();
        found.path("products")
                .forEachEntry((query, products) -> candidates.putArray(query).addAll(products.findValues("id")));
        if (candidates.valueStream().allMatch(JsonNode::isEmpty)) {
            return list(found);
        }
        return transcript.call(
                "find_budget_friendly_option", Json.object().set("candidates", candidates), ShoppingSkill::basket);
    }

    private static Step basket(JsonNode basket) {
        StringBuilder text = new StringBuilder("The cheapest:\n");
        basket.path("products")
                .forEachEntry((query, product) -> text.append("\n- %s: %s".formatted(query, describe(product))));
        text.append("\n\nTogether they cost ")
                .append(basket.path("total").asText())
                .append('.');
        basket.path("notes").forEach(note -> text.append(' ').append(note.asText()));
        return new Step.Say(text.toString());
    }

    private static String describe(JsonNode product) {
        return product.path("name").asText()
                + (product.has("price_max") ? ", from " : ", ")
                + product.path("price").asText("no price given")
                + (product.hasNonNull("url") ? ", " + product.path("url").asText() : "");
    }
}
