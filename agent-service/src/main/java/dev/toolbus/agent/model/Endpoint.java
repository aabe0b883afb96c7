package dev.toolbus.agent.model;

import dev.toolbus.agent.model.http.Address;
import dev.toolbus.agent.model.http.Proxies;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A model made ready for asking. Its codecs share what this replica has learnt of the provider. */
final class Endpoint {
    final Model model;
    final ApiKey key;
    final Address address;
    final Supplier<ModelProtocol.Codec> codecs;

    Endpoint(Model model, ModelProtocol protocol, UnaryOperator<@Nullable String> environment) {
        this.model = model;
        this.key = new ApiKey(model.apiKeyEnv(), environment);
        this.address = new Address(model.baseUrl(), protocol.path(), key.authorization(), new Proxies(environment));
        this.codecs = protocol.codecsFor(model);
    }
}
