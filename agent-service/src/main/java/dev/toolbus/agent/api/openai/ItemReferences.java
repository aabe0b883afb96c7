package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.api.rest.ConsoleLinks.Console;
import dev.toolbus.agent.runs.Runs;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/** Finds the output of earlier responses that a request names by id, as Vercel's SDK does for every earlier answer. */
@Singleton
class ItemReferences {
    static final int MAX_RUNS = 500;
    private static final int MAX_CHARACTERS = 8 << 20;

    private final Runs runs;

    ItemReferences(Runs runs) {
        this.runs = runs;
    }

    /** By id. An item whose run is gone, or that the caller may not see, is left out. */
    Uni<Map<String, JsonNode>> find(Caller caller, Console console, List<String> ids) {
        List<String> runIds = ids.stream()
                .flatMap(id -> ResponseEnvelope.runOf(id).stream())
                .distinct()
                .toList();
        if (runIds.size() > MAX_RUNS) {
            throw tooMuch("the output of %d responses, and the limit is %d".formatted(runIds.size(), MAX_RUNS));
        }
        Map<String, Long> uses = ids.stream().collect(Collectors.groupingBy(id -> id, Collectors.counting()));
        AtomicLong characters = new AtomicLong();
        return Multi.createFrom()
                .iterable(runIds)
                .onItem()
                .transformToUniAndConcatenate(id -> runs.get(caller, id)
                        .map(run -> ResponseEnvelope.items(run.id(), Answer.of(run, console)))
                        .onFailure(failure -> Refusal.isGone(failure) || failure instanceof OpenAiError)
                        .recoverWithItem(List.<ObjectNode>of()))
                .onItem()
                .transformToIterable(items -> items)
                .filter(item -> uses.containsKey(item.get("id").asText()))
                .invoke(item -> {
                    long size = item.path("arguments").asText().length()
                            + (long) item.at("/content/0/text").asText().length();
                    if (characters.addAndGet(
                                    size * uses.getOrDefault(item.get("id").asText(), 0L))
                            > MAX_CHARACTERS) {
                        throw tooMuch("more than %d characters of earlier output".formatted(MAX_CHARACTERS));
                    }
                })
                .collect()
                .asMap(item -> item.get("id").asText(), item -> item);
    }

    private static Refusal tooMuch(String what) {
        return Refusal.invalid(
                "input",
                "input refers to %s. Send fewer, or set store to false and send the items themselves.".formatted(what));
    }
}
