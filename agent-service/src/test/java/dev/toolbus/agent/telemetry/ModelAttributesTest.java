package dev.toolbus.agent.telemetry;

import static io.opentelemetry.api.common.AttributeKey.longKey;
import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.model.Model;
import dev.toolbus.agent.model.Protocol;
import dev.toolbus.agent.model.ToolFormat;
import io.opentelemetry.api.common.Attributes;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelAttributesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://api.openai.com/v1                       | RESPONSES        | openai          | api.openai.com                          | 443
            https://api.anthropic.com/v1                    | CHAT_COMPLETIONS | anthropic       | api.anthropic.com                       | 443
            https://Shop.openai.azure.com/openai?version=1  | CHAT_COMPLETIONS | azure.ai.openai | shop.openai.azure.com                   | 443
            https://bedrock-runtime.eu-west-1.amazonaws.com | MESSAGES         | aws.bedrock     | bedrock-runtime.eu-west-1.amazonaws.com | 443
            http://api.x.ai.gateway.test/v1                 | MESSAGES         | anthropic       | api.x.ai.gateway.test                   | 80
            http://127.0.0.1:11434/v1                       | CHAT_COMPLETIONS | openai          | 127.0.0.1                               | 11434
            http://my_model:8000/v1                         | CHAT_COMPLETIONS | openai          |                                         |
            """)
    void namesTheProviderItsModelAndItsServer(String url, Protocol protocol, String provider, String host, Long port) {
        Attributes span = ModelAttributes.ofRequest(
                new Model("ours", url, "theirs", protocol, null, null, ToolFormat.NATIVE, 0, 1, null, List.of(), null));

        assertThat(span.get(stringKey("gen_ai.provider.name"))).isEqualTo(provider);
        assertThat(span.get(stringKey("gen_ai.request.model"))).isEqualTo("theirs");
        assertThat(span.get(stringKey("server.address"))).isEqualTo(host);
        assertThat(span.get(longKey("server.port"))).isEqualTo(port);
    }
}
