package dev.toolbus.agent.api.grpc;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.quarkus.grpc.GlobalInterceptor;
import jakarta.inject.Singleton;

/** Hands a call's {@code authorization} metadata to {@link Calls}. */
@Singleton
@GlobalInterceptor
public class Credentials implements ServerInterceptor {
    static final Context.Key<String> HEADER = Context.key("authorization");

    private static final Metadata.Key<String> AUTHORIZATION =
            Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata metadata, ServerCallHandler<Q, R> next) {
        return Contexts.interceptCall(
                Context.current().withValue(HEADER, metadata.get(AUTHORIZATION)), call, metadata, next);
    }
}
