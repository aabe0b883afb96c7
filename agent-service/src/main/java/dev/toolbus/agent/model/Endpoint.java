package dev.toolbus.agent.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.toolbus.agent.model.http.Address;
import dev.toolbus.agent.model.http.Proxies;
import dev.toolbus.agent.model.request.Dialect;
import dev.toolbus.agent.model.request.Quirk;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A model made ready for asking, with what this replica has learnt of its provider. */
final class Endpoint {
    final Model model;
    final ApiKey key;
    final Address address;
    private final AtomicReference<Dialect> dialect;

    Endpoint(Model model, UnaryOperator<@Nullable String> environment) {
        this.model = model;
        this.key = new ApiKey(model.apiKeyEnv(), environment);
        this.address = new Address(model.baseUrl(), key.authorization(), new Proxies(environment));
        // A digest, because it is stored with conversations, whose readers may not see addresses.
        UUID origin = UUID.nameUUIDFromBytes((model.baseUrl() + " " + model.model()).getBytes(UTF_8));
        this.dialect = new AtomicReference<>(Dialect.of(model.model(), origin.toString(), model.toolFormat()));
    }

    Dialect dialect() {
        return requireNonNull(dialect.get());
    }

    /** Only from a request that succeeded, so that a misread refusal teaches nothing. */
    void learnFrom(Dialect accepted) {
        for (Quirk quirk : accepted.quirks()) {
            if (quirk.holdsForEndpoint()) {
                dialect.updateAndGet(known -> known.has(quirk) ? known : known.with(quirk));
            }
        }
    }
}
