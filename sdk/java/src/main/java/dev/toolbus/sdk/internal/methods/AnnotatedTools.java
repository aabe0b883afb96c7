package dev.toolbus.sdk.internal.methods;

import dev.toolbus.sdk.internal.spi.ServedTool;
import dev.toolbus.sdk.internal.spi.ToolSource;
import io.quarkus.arc.DefaultBean;
import io.smallrye.mutiny.Multi;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The application's {@code @Tool} methods, whose classes were listed when it was built. */
@DefaultBean
@Singleton
public class AnnotatedTools implements ToolSource {
    public static final String CLASS_LIST = "META-INF/toolbus/tool-classes";

    private final List<ServedTool> tools = new ArrayList<>();

    AnnotatedTools(@Any Instance<Object> beans) throws IOException, ClassNotFoundException {
        ClassLoader application = Thread.currentThread().getContextClassLoader();
        try (InputStream list = Objects.requireNonNull(application.getResourceAsStream(CLASS_LIST), CLASS_LIST)) {
            for (String name : new String(list.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList()) {
                Class<?> type = application.loadClass(name);
                tools.addAll(ToolMethod.allOf(type, beans.select(type).get()));
            }
        }
        if (tools.isEmpty()) {
            throw new IllegalStateException("This application has no tools. Annotate a public method with @Tool.");
        }
    }

    @Override
    public Multi<List<ServedTool>> tools() {
        return Multi.createFrom().item(List.copyOf(tools));
    }
}
