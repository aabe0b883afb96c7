package dev.toolbus.database;

import io.smallrye.config.ConfigSourceInterceptor;
import io.smallrye.config.ConfigSourceInterceptorContext;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.Priorities;
import jakarta.annotation.Priority;
import org.jspecify.annotations.Nullable;

/**
 * Derives {@code toolbus.database.jdbc-url} when it is asked for. A config source would list it, and the build would
 * then store in the jar whatever URL its environment had.
 */
@Priority(Priorities.LIBRARY)
public final class JdbcUrlSetting implements ConfigSourceInterceptor {
    private static final long serialVersionUID = 1;
    private static final String NAME = "toolbus.database.jdbc-url";

    @Override
    public @Nullable ConfigValue getValue(ConfigSourceInterceptorContext context, String name) {
        if (!name.equals(NAME)) {
            return context.proceed(name);
        }
        ConfigValue url = context.restart(DatabaseUrl.SETTING);
        return url == null || url.getValue() == null
                ? null
                : url.withName(NAME).withValue(new DatabaseUrl(url.getValue()).jdbc());
    }
}
