package dev.toolbus.agent.model;

import dev.toolbus.protocol.Json;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "models")
@SuppressWarnings("NullAway.Init")
class ModelRow {
    @Id
    String name;

    @Column(name = "base_url")
    String baseUrl;

    String model;

    String protocol;

    @Column(name = "api_key_header")
    @Nullable
    String apiKeyHeader;

    @Column(name = "api_key_env")
    @Nullable
    String apiKeyEnv;

    @Column(name = "tool_format")
    String toolFormat;

    @Column(name = "max_retries")
    int maxRetries;

    @Column(name = "timeout_ms")
    long timeoutMs;

    @Column(name = "context_tokens")
    @Nullable
    Integer contextTokens;

    String fallbacks;

    @Nullable
    String prices;

    ModelRow() {}

    ModelRow(String name) {
        this.name = name;
    }

    void set(Model settings) {
        baseUrl = settings.baseUrl();
        model = settings.model();
        apiKeyEnv = settings.apiKeyEnv();
        toolFormat = settings.toolFormat().name();
        maxRetries = settings.maxRetries();
        timeoutMs = settings.timeoutMs();
        contextTokens = settings.contextTokens();
        protocol = settings.protocol().name();
        apiKeyHeader = settings.apiKeyHeader();
        fallbacks = Json.storable(settings.fallbacks());
        prices = settings.prices() == null ? null : Json.storable(settings.prices());
    }

    Model toModel() {
        return new Model(
                name,
                baseUrl,
                model,
                Protocol.valueOf(protocol),
                apiKeyEnv,
                apiKeyHeader,
                ToolFormat.valueOf(toolFormat),
                maxRetries,
                timeoutMs,
                contextTokens,
                List.of(Json.restore(fallbacks, String[].class)),
                prices == null ? null : Json.restore(prices, Prices.class));
    }
}
