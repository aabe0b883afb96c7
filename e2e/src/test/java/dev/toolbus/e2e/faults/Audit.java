package dev.toolbus.e2e.faults;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.each;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Holds what clients were told against what the databases and the ledger say. */
final class Audit {
    private final Map<String, Integer> tally = new TreeMap<>();
    private final List<String> findings = new ArrayList<>();
    private final Stack stack;
    private final Api api;
    private final Tools tools;
    private final Customers customers;

    Audit(Stack stack, Tools tools, Customers customers) {
        this.stack = stack;
        this.api = stack.api();
        this.tools = tools;
        this.customers = customers;
    }

    /** A run that never ends, or is never let go of, fails here. */
    void awaitQuiet() {
        eventually()
                .atMost(Duration.ofMinutes(5))
                .pollInterval(Duration.ofMillis(500))
                .until(
                        () -> stack.query("select id, status, holders from orchestrator.runs"
                                + " where ended_at is null or holders <> '{}' limit 10"),
                        List::isEmpty);
    }

    List<String> findings() throws IOException {
        Map<String, JsonNode> accepted = customers.accepted();
        Set<List<String>> orders = Set.copyOf(stack.query("select customer, id from orders.orders"));
        List<String> lines = tools.ledgerLines();
        Set<String> ledger = new HashSet<>();
        lines.stream()
                .filter(line -> !ledger.add(line))
                .forEach(line -> findings.add(line + ": unsafe call ran twice"));
        ordersPlacedTwice().forEach(customer -> findings.add(customer + ": order placed twice"));
        expect(
                count("select count(*) from orchestrator.runs") == accepted.size(),
                "there are runs that no client knows");
        accepted.forEach((customer, run) ->
                checkRun(customer, api.get("/v1/runs/" + run.path("id").asText()), orders, ledger));
        accepted.values().stream()
                .map(run -> run.path("conversation_id").asText())
                .collect(Collectors.toSet())
                .forEach(this::checkConversation);
        tally.put("orders stored", orders.size());
        tally.put("ledger lines", lines.size());
        tally.put(
                "recoveries", count("select count(*) from orchestrator.journal where entries like '%\"recovered\"%'"));
        return findings;
    }

    List<List<String>> ordersPlacedTwice() {
        return stack.query("select customer from orders.orders group by customer having count(*) > 1");
    }

    int reportedOrders() {
        return tally.getOrDefault("place_order succeeded", 0);
    }

    Map<String, Integer> summary() {
        return tally;
    }

    private void checkRun(String customer, JsonNode run, Set<List<String>> orders, Set<String> ledger) {
        String status = run.path("status").asText();
        tally.merge("runs " + status, 1, Integer::sum);
        expect(status.equals("completed") || status.equals("cancelled"), customer + ": the run is " + run);
        for (JsonNode call : run.path("tool_calls")) {
            String outcome =
                    call.path("name").asText() + " " + call.path("status").asText();
            tally.merge(outcome, 1, Integer::sum);
            boolean truthful = switch (outcome) {
                case "place_order succeeded" ->
                    orders.contains(
                            List.of(customer, call.at("/output/order_id").asText()));
                case "append_line succeeded" -> ledger.contains(customer);
                case "append_line timed_out", "append_line cancelled" -> !ledger.contains(customer);
                default -> !call.path("status").asText().matches("pending|invalid");
            };
            expect(truthful, customer + ": '" + outcome + "' is not what happened");
        }
    }

    private void checkConversation(String id) {
        Queue<String> owed = new ArrayDeque<>();
        Set<String> used = new HashSet<>();
        boolean valid = true;
        for (JsonNode message : api.get("/v1/conversations/" + id).path("messages")) {
            if (message.path("role").asText().equals("tool")) {
                valid &= message.path("tool_call_id").asText().equals(owed.poll());
            } else {
                valid &= owed.isEmpty();
                owed.addAll(each(message.path("tool_calls"), "id"));
                valid &= owed.stream().allMatch(used::add);
            }
        }
        tally.merge("conversations", 1, Integer::sum);
        expect(valid && owed.isEmpty(), "no provider would accept conversation " + id);
    }

    private int count(String sql) {
        return Integer.parseInt(stack.query(sql).get(0).get(0));
    }

    private void expect(boolean holds, String finding) {
        if (!holds) {
            findings.add(finding);
        }
    }
}
