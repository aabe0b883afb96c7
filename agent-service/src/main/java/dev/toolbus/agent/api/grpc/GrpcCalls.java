package dev.toolbus.agent.api.grpc;

import dev.toolbus.agent.access.Authenticator;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.RequestRates;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.api.Failures;
import dev.toolbus.agent.validation.Refusal;
import io.grpc.Metadata;
import io.grpc.Status;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;

/** What every gRPC method goes through: the same token, role and rate as REST, and refusals as statuses. */
@Singleton
class GrpcCalls {
    static final List<Role> RUNNERS = List.of(Role.OWNER, Role.RUNNER);

    private static final List<Role> WORKERS = List.of(Role.OWNER, Role.WORKER);
    private static final Metadata.Key<String> RETRY_AFTER =
            Metadata.Key.of("retry-after", Metadata.ASCII_STRING_MARSHALLER);

    private final Authenticator authenticator;
    private final RequestRates rates;

    GrpcCalls(Authenticator authenticator, RequestRates rates) {
        this.authenticator = authenticator;
        this.rates = rates;
    }

    <T> Uni<T> unary(List<Role> roles, Function<Caller, Uni<T>> method) {
        return caller(roles)
                .invoke(rates::admit)
                .chain(method::apply)
                .onFailure()
                .transform(GrpcCalls::asStatus);
    }

    <T> Multi<T> stream(List<Role> roles, Function<Caller, Uni<Multi<T>>> method) {
        return caller(roles)
                .invoke(rates::admit)
                .chain(method::apply)
                .onItem()
                .transformToMulti(items -> items)
                .onFailure()
                .transform(GrpcCalls::asStatus);
    }

    /** Outside the team's rate, because other teams' runs depend on claims and heartbeats. */
    <T> Uni<T> serving(Function<Caller, Uni<T>> method) {
        return caller(WORKERS).chain(method::apply).onFailure().transform(GrpcCalls::asStatus);
    }

    private Uni<Caller> caller(List<Role> roles) {
        return authenticator.authenticate(CallHeaders.authorization()).invoke(caller -> caller.require(roles));
    }

    private static Throwable asStatus(Throwable failure) {
        Refusal refusal = Failures.asRefusal(failure).orElse(null);
        if (refusal == null) {
            return Status.INTERNAL.withDescription(Failures.report(failure)).asRuntimeException();
        }
        Status status = switch (refusal.kind()) {
            case INVALID, TOO_LARGE -> Status.INVALID_ARGUMENT;
            case UNAUTHENTICATED -> Status.UNAUTHENTICATED;
            case FORBIDDEN -> Status.PERMISSION_DENIED;
            case NOT_FOUND -> Status.NOT_FOUND;
            case CONFLICT -> Status.FAILED_PRECONDITION;
            case OVER_LIMIT -> Status.RESOURCE_EXHAUSTED;
            case UNAVAILABLE -> Status.UNAVAILABLE;
        };
        Metadata trailers = new Metadata();
        refusal.retryAfter().ifPresent(wait -> trailers.put(RETRY_AFTER, Failures.inSeconds(wait)));
        return status.withDescription(refusal.getMessage()).asRuntimeException(trailers);
    }
}
