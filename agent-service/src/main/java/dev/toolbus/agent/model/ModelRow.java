package dev.toolbus.agent.model;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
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
    }

    Model toModel() {
        return new Model(
                name, baseUrl, model, apiKeyEnv, ToolFormat.valueOf(toolFormat), maxRetries, timeoutMs, contextTokens);
    }
}
