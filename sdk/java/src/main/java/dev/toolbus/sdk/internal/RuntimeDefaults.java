package dev.toolbus.sdk.internal;

import io.quarkus.runtime.configuration.ConfigBuilder;
import io.smallrye.config.ConfigSourceContext;
import io.smallrye.config.ConfigSourceFactory;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.config.spi.ConfigSource;

/** Defaults that depend on where the process runs. Never read by the build, which would store them in the jar. */
public final class RuntimeDefaults implements ConfigBuilder, ConfigSourceFactory {
    private static final int BELOW_APPLICATION_PROPERTIES = 150;
    private static final String OTLP_ENDPOINT = "quarkus.otel.exporter.otlp.endpoint";

    @Override
    public SmallRyeConfigBuilder configBuilder(SmallRyeConfigBuilder builder) {
        // An application may have settings of its own under the prefix, such as toolbus.database.url.
        return builder.withSources(this).withMappingIgnore("toolbus.**");
    }

    @Override
    public Iterable<ConfigSource> getConfigSources(ConfigSourceContext context) {
        Map<String, String> defaults = new HashMap<>();
        if (setting(context, "toolbus.url").isEmpty()) {
            LocalStack.find(setting(context, "toolbus.data").map(Path::of), Path.of(""))
                    .ifPresent(stack -> defaults.putAll(stack.settings()));
        }
        Optional<String> standardEndpoint = setting(context, "otel.exporter.otlp.endpoint");
        standardEndpoint.ifPresent(endpoint -> defaults.put(OTLP_ENDPOINT, endpoint));
        setting(context, "otel.exporter.otlp.protocol")
                .ifPresent(protocol -> defaults.put("quarkus.otel.exporter.otlp.protocol", protocol));
        boolean exported = standardEndpoint.isPresent()
                || setting(context, OTLP_ENDPOINT).isPresent()
                || setting(context, "quarkus.otel.exporter.otlp.traces.endpoint")
                        .isPresent();
        defaults.put("quarkus.otel.sdk.disabled", String.valueOf(!exported));
        return List.of(new PropertiesConfigSource(defaults, "Toolbus defaults", BELOW_APPLICATION_PROPERTIES));
    }

    /** A value that somebody gave, as opposed to a library's default. */
    private static Optional<String> setting(ConfigSourceContext context, String name) {
        return Optional.ofNullable(context.getValue(name))
                .filter(value -> value.getConfigSourceOrdinal() > 0)
                .map(ConfigValue::getValue)
                .filter(value -> !value.isBlank());
    }
}
