package dev.toolbus.agent.telemetry;

import dev.toolbus.agent.model.Model;
import dev.toolbus.agent.model.Protocol;
import io.opentelemetry.api.common.Attributes;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** Describes a model as OpenTelemetry's conventions for generative AI do. */
final class ModelAttributes {
    /** The conventions' names for providers, and their hosts. */
    private static final Map<String, Pattern> PROVIDERS = Map.ofEntries(
            provider("anthropic", "api\\.anthropic\\.com"),
            provider("aws.bedrock", "bedrock.*\\.(amazonaws\\.com|api\\.aws)"),
            provider("azure.ai.inference", ".*\\.ai\\.azure\\.com"),
            provider("azure.ai.openai", ".*\\.(openai|cognitiveservices)\\.azure\\.com"),
            provider("cohere", "api\\.cohere\\.(ai|com)"),
            provider("deepseek", "api\\.deepseek\\.com"),
            provider("gcp.gemini", "generativelanguage\\.googleapis\\.com"),
            provider("gcp.vertex_ai", ".*aiplatform\\.googleapis\\.com"),
            provider("groq", "api\\.groq\\.com"),
            provider("ibm.watsonx.ai", ".*\\.ml\\.cloud\\.ibm\\.com"),
            provider("mistral_ai", ".*\\.mistral\\.ai"),
            provider("perplexity", "api\\.perplexity\\.ai"),
            provider("x_ai", "api\\.x\\.ai"));

    private ModelAttributes() {}

    /** Any other host goes by the maker of its protocol, as it would under that maker's own client. */
    static Attributes of(Model model) {
        String host = host(URI.create(model.baseUrl()));
        String provider = PROVIDERS.entrySet().stream()
                .filter(known -> known.getValue().matcher(host).matches())
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(model.protocol() == Protocol.MESSAGES ? "anthropic" : "openai");
        return Attributes.builder()
                .put("gen_ai.provider.name", provider)
                .put(Outcomes.MODEL, model.model())
                .build();
    }

    static Attributes ofRequest(Model model) {
        URI url = URI.create(model.baseUrl());
        int usualPort = "https".equalsIgnoreCase(url.getScheme()) ? 443 : 80;
        return url.getHost() == null
                ? of(model)
                : of(model).toBuilder()
                        .put("server.address", host(url))
                        .put("server.port", url.getPort() < 0 ? usualPort : url.getPort())
                        .build();
    }

    /** {@link URI} finds none in a name with an underscore. */
    private static String host(URI url) {
        return Objects.requireNonNullElse(url.getHost(), "").toLowerCase(Locale.ROOT);
    }

    private static Map.Entry<String, Pattern> provider(String name, String hosts) {
        return Map.entry(name, Pattern.compile(hosts));
    }
}
