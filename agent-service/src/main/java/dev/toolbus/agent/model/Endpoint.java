package dev.toolbus.agent.model;

import static java.util.Objects.requireNonNull;

import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.model.http.Address;
import dev.toolbus.protocol.environment.Proxies;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A model made ready for asking. It holds what this replica has learnt of the provider. */
final class Endpoint {
    /** One protocol at the model's address. Its codecs share what they learn. */
    record Route(Address address, Supplier<ModelProtocol.Codec> codecs) {}

    final Model model;
    final ApiKey key;
    final CircuitBreaker breaker = new CircuitBreaker(System::nanoTime);
    private final Route own;
    /** Where a Chat Completions server may send us. */
    private final @Nullable Route responses;
    /** Whether it did so for requests with tools (true), and for those without. */
    private final Set<Boolean> redirected = ConcurrentHashMap.newKeySet();

    Endpoint(Model model, Map<Protocol, ModelProtocol> protocols, UnaryOperator<@Nullable String> environment) {
        this.model = model;
        this.key = new ApiKey(model.apiKeyEnv(), environment);
        Proxies proxies = new Proxies(environment);
        this.own = route(requireNonNull(protocols.get(model.protocol())), proxies);
        this.responses = model.protocol() == Protocol.CHAT_COMPLETIONS
                ? route(requireNonNull(protocols.get(Protocol.RESPONSES)), proxies)
                : null;
    }

    Route routeFor(ModelRequest request) {
        return responses != null && redirected.contains(!request.tools().isEmpty()) ? responses : own;
    }

    /** The route that a refusal names instead of the one that was taken, if it does. */
    @Nullable
    Route redirect(Route taken, Fault refusal) {
        return isOwn(taken) && refusal.what().contains("v1/responses") ? responses : null;
    }

    void accepted(Route route, ModelRequest request) {
        if (!isOwn(route)) {
            redirected.add(!request.tools().isEmpty());
        }
    }

    boolean isOwn(Route route) {
        return route.equals(own);
    }

    private Route route(ModelProtocol wire, Proxies proxies) {
        Protocol protocol = wire.protocol();
        Map<String, String> headers = new HashMap<>(protocol.headers);
        headers.putAll(key.in(Objects.requireNonNullElse(model.apiKeyHeader(), protocol.keyHeader)));
        // People paste a whole address, with the path of the model's own protocol.
        String base = model.baseUrl().replaceFirst("^([^?]*)" + model.protocol().path + "/*(\\?|$)", "$1$2");
        return new Route(new Address(base, protocol.path, headers, proxies), wire.codecsFor(model));
    }
}
