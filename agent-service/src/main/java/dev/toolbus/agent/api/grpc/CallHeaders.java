package dev.toolbus.agent.api.grpc;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.quarkus.grpc.GlobalInterceptor;
import jakarta.inject.Singleton;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The metadata of the call being served. It can be read only while the method itself runs, not in a later stage. */
@Singleton
@GlobalInterceptor
public class CallHeaders implements ServerInterceptor {
    private static final Context.Key<Metadata> CURRENT = Context.keyWithDefault("headers", new Metadata());
    private static final Context.Key<BooleanSupplier> READY = Context.keyWithDefault("ready", () -> true);
    private static final Metadata.Key<String> AUTHORIZATION =
            Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);
    private static final Metadata.Key<String> TRACE_PARENT =
            Metadata.Key.of("traceparent", Metadata.ASCII_STRING_MARSHALLER);

    /** Whether the client has taken what it was sent. */
    static BooleanSupplier readiness() {
        return READY.get();
    }

    static @Nullable String authorization() {
        return CURRENT.get().get(AUTHORIZATION);
    }

    static @Nullable String traceParent() {
        return CURRENT.get().get(TRACE_PARENT);
    }

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata metadata, ServerCallHandler<Q, R> next) {
        return Contexts.interceptCall(
                Context.current().withValues(CURRENT, metadata, READY, call::isReady), call, metadata, next);
    }
}
