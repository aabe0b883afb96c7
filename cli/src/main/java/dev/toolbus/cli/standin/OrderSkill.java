package dev.toolbus.cli.standin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

final class OrderSkill implements Skill {
    private static final Pattern MENU = Wording.pattern("\\bmenu\\b(?!\\.\\w)|\\b(?:what|which) pizzas\\b");
    private static final Pattern CANCEL =
            Wording.pattern("\\bcancel (?:my |the )?order (?:number )?#?([\\w-]*\\d[\\w-]*)");
    private static final Pattern HISTORY =
            Wording.pattern("\\borders\\b(?!\\.\\w)|\\bwhat (?:did|has|have) .+ order(?:ed)?\\b");
    private static final Pattern ORDER = Wording.pattern(
            "^(?:(?:please|can you|could you|I want to|I would like to|I'd like to) )?order (?:me )?(.+?)(?: for .+)?$");
    private static final Pattern WHO = Wording.pattern("\\b(?:who is|name of)\\b");
    private static final Pattern CUSTOMER_ID =
            Wording.pattern("\\b(?:customer|user|client)(?: with)?(?: id| number)? #?([0-9]{1,9})\\b");
    private static final Pattern CUSTOMER_NAME =
            Pattern.compile("\\b(?:for|of|did|has) (\\p{Lu}[\\p{L}'-]*(?: \\p{Lu}[\\p{L}'-]*){0,4})");
    private static final Pattern BETWEEN_PIZZAS = Wording.pattern(",? and |,");
    private static final List<String> NUMBERS =
            List.of("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten");
    private static final Pattern PIZZA = Wording.pattern(
            "(?:(?:an?|the|([0-9]{1,2})x?|(" + String.join("|", NUMBERS) + ")) )?(?:pizzas? )?(.+?)(?: pizzas?)?");

    @Override
    public String tool() {
        return "place_order";
    }

    @Override
    public String example() {
        return "Order a Margherita for customer 0";
    }

    @Override
    public List<Step> steps(String request, Transcript transcript) {
        Matcher order = ORDER.matcher(request);
        Matcher cancel = CANCEL.matcher(request);
        if (order.find()) {
            return List.of(asCustomer(request, transcript, user -> place(user, order.group(1), transcript)));
        } else if (cancel.find()) {
            return List.of(asCustomer(request, transcript, user -> cancel(user, cancel.group(1), transcript)));
        } else if (HISTORY.matcher(request).find()) {
            return List.of(asCustomer(request, transcript, user -> history(user, transcript)));
        } else if (MENU.matcher(request).find()) {
            return List.of(transcript.call("get_menu", Json.object(), OrderSkill::menu));
        } else if (WHO.matcher(request).find() && CUSTOMER_ID.matcher(request).find()) {
            return List.of(asCustomer(request, transcript, user -> new Step.Say("That is " + user + ".")));
        }
        return List.of();
    }

    /** Finds the customer in the request, else in the latest question that names one. A number is looked up first. */
    private static Step asCustomer(String request, Transcript transcript, Function<String, Step> next) {
        List<String> texts = new ArrayList<>(transcript.earlierQuestions());
        texts.addAll(List.of(transcript.question(), request));
        Collections.reverse(texts);
        for (String text : texts) {
            Matcher id = CUSTOMER_ID.matcher(text);
            Matcher name = CUSTOMER_NAME.matcher(text);
            if (id.find()) {
                return transcript.call(
                        "get_name_from_id",
                        Json.object().put("user_id", Integer.parseInt(id.group(1))),
                        found -> next.apply(found.path("name").asText()));
            } else if (text.toLowerCase(Locale.ROOT).contains("order") && name.find()) {
                return next.apply(name.group(1));
            }
        }
        return new Step.Say("For whom? Ask again with a name or a number, as in \"for customer 0\".");
    }

    private Step place(String user, String pizzas, Transcript transcript) {
        ObjectNode arguments = Json.object().put("user", user);
        ArrayNode products = arguments.putArray("products");
        for (String item : Wording.split(BETWEEN_PIZZAS, pizzas)) {
            Matcher pizza = PIZZA.matcher(item);
            for (int left = pizza.matches() ? count(pizza) : 0; left > 0; left--) {
                products.add(pizza.group(3));
            }
        }
        return transcript.call(tool(), arguments, order -> new Step.Say(describe(order)));
    }

    private static int count(Matcher pizza) {
        if (pizza.group(1) != null) {
            return Integer.parseInt(pizza.group(1));
        }
        return pizza.group(2) == null ? 1 : NUMBERS.indexOf(pizza.group(2).toLowerCase(Locale.ROOT)) + 1;
    }

    private static Step cancel(String user, String id, Transcript transcript) {
        ObjectNode arguments = Json.object().put("user", user).set("order_id", Json.parseOrText(id));
        return transcript.call("cancel_order", arguments, order -> new Step.Say(describe(order)));
    }

    private static Step history(String user, Transcript transcript) {
        return transcript.call(
                "get_orders",
                Json.object().put("user", user),
                found -> Wording.list("Orders of " + user + ":", found.path("orders"), OrderSkill::describe));
    }

    private static Step menu(JsonNode menu) {
        return Wording.list(
                "On the menu:",
                menu.path("menu"),
                pizza ->
                        pizza.path("name").asText() + ", " + pizza.path("price").asText());
    }

    private static String describe(JsonNode order) {
        String items = order.path("items")
                .valueStream()
                .map(item -> item.path("quantity").asText() + " × "
                        + item.path("product").asText())
                .collect(Collectors.joining(", "));
        String notes = order.path("notes")
                .valueStream()
                .map(note -> " " + note.asText())
                .collect(Collectors.joining());
        return "Order %s for %s is %s: %s, %s in all.%s"
                .formatted(
                        order.path("order_id").asText(),
                        order.path("customer").asText(),
                        order.path("status").asText(),
                        items,
                        order.path("total").asText(),
                        notes);
    }
}
