package dev.toolbus.e2e.deploy;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import io.strimzi.api.kafka.model.kafka.KafkaSpec;
import io.strimzi.api.kafka.model.nodepool.KafkaNodePoolSpec;
import io.strimzi.api.kafka.model.user.KafkaUserSpec;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Strimzi generates its CustomResourceDefinitions from these classes. */
@Tag("long")
class StrimziIT {
    private static final Map<String, Class<?>> SPECS = Map.of(
            "Kafka", KafkaSpec.class, "KafkaNodePool", KafkaNodePoolSpec.class, "KafkaUser", KafkaUserSpec.class);

    /** The classes would otherwise keep an unknown field without a word. */
    private static final ObjectMapper STRICT = new ObjectMapper()
            .setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            });

    @Test
    void theTrialUsesOnlyFieldsAndValuesThatStrimziKnows() throws Exception {
        List<JsonNode> resources = Overlay.render("trial").resources().stream()
                .filter(resource -> resource.path("apiVersion").asText().contains("strimzi"))
                .toList();

        assertThat(resources).isNotEmpty().allSatisfy(resource -> {
            assertThat(resource.path("apiVersion").asText()).isEqualTo("kafka.strimzi.io/v1");
            STRICT.treeToValue(
                    resource.get("spec"), SPECS.get(resource.path("kind").asText()));
        });
        assertThatThrownBy(() -> STRICT.treeToValue(json("{kafka: {listener: []}}"), KafkaSpec.class))
                .hasMessageContaining("listener");
    }
}
