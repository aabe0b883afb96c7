package dev.toolbus.sdk.internal.methods;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.protocol.Json;
import dev.toolbus.sdk.CallContext;
import dev.toolbus.sdk.internal.spi.Invocation;
import dev.toolbus.sdk.internal.spi.ServedTool;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TutorialTest {
    @Test
    void itsToolCompilesAndGivesTheOutputThatItShows(@TempDir Path folder) throws Exception {
        String page = Files.readString(Path.of("../../docs/writing-a-tool.md"));
        Path source = Files.writeString(
                folder.resolve("Tips.java"), page.split("```java", 2)[1].split("```", 2)[0]);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-parameters", "-proc:none", "-d", folder.toString(), source.toString()))
                .isZero();

        try (var loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            Class<?> tips = loader.loadClass("com.example.Tips");
            ServedTool tool =
                    ToolMethod.allOf(tips, tips.getConstructor().newInstance()).get(0);
            var call = (Invocation.Blocking) tool.binder()
                    .bind(
                            Json.object().put("total", 90).put("people", 4),
                            new CallContext(Optional.empty(), "team", "key", Instant.MAX, "run", "call"));

            assertThat(page).contains("/tools/" + tool.name() + "/calls");
            assertThat(ToolJson.MAPPER.writeValueAsString(call.work().call())).isEqualTo("{\"each\":24.75}");
        }
    }
}
