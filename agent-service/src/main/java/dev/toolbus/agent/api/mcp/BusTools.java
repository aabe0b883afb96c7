package dev.toolbus.agent.api.mcp;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.api.Failures;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.registry.Registry;
import dev.toolbus.agent.registry.Service;
import dev.toolbus.agent.registry.ToolFinder;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.modelcontextprotocol.modern.McpException;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.modern.McpSchema.CallToolOutcome;
import io.modelcontextprotocol.modern.McpSchema.CallToolResult;
import io.modelcontextprotocol.modern.server.McpAsyncResponse;
import io.modelcontextprotocol.modern.server.McpRequestContext;
import io.modelcontextprotocol.modern.server.feature.McpAsyncTool;
import io.modelcontextprotocol.modern.server.feature.McpAsyncToolRepository;
import io.modelcontextprotocol.modern.server.feature.ToolsPage;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** The registry as the library sees it: for each request, the tools that its token may use. */
@Singleton
class BusTools implements McpAsyncToolRepository {
    private static final int PAGE = 200;

    private final Registry registry;
    private final ToolFinder finder;
    private final McpCalls calls;

    BusTools(Registry registry, ToolFinder finder, McpCalls calls) {
        this.registry = registry;
        this.finder = finder;
        this.calls = calls;
    }

    @Override
    public Mono<ToolsPage> list(McpRequestContext request, @Nullable String cursor) {
        Caller caller = Client.of(request).origin().caller();
        return onWorker(finder.find(caller, null, new Slice(PAGE, cursor))).map(page -> {
            List<McpSchema.Tool> tools = new ArrayList<>();
            if (cursor == null) {
                tools.add(Definitions.AWAIT_APPROVAL);
            }
            page.items().forEach(tool -> tools.add(Definitions.of(tool)));
            return new ToolsPage(tools, page.nextCursor(), null, null);
        });
    }

    @Override
    public Mono<McpAsyncTool> find(McpRequestContext request, String name) {
        if (name.equals(Definitions.AWAIT_APPROVAL.name())) {
            return served(Definitions.AWAIT_APPROVAL, calls::awaitApproval);
        }
        Caller caller = Client.of(request).origin().caller();
        for (Service service : registry.services().values()) {
            if (service.isVisibleTo(caller) && McpToolNames.mayBeOf(service.name(), name)) {
                for (var tool : service.offered()) {
                    if (McpToolNames.of(service.name(), tool.name()).equals(name)) {
                        return served(
                                Definitions.named(name, tool.parameters()).build(),
                                (client, arguments) -> calls.make(client, service.name(), tool.name(), arguments));
                    }
                }
            }
        }
        return Mono.error(
                McpException.invalidParams("There is no tool %s that you may use. tools/list names those that you may."
                        .formatted(Refusal.quote(name))));
    }

    /** A refusal, such as a team's limit, is a result that the client's model can read. */
    private static Mono<McpAsyncTool> served(
            McpSchema.Tool definition, BiFunction<Client, ObjectNode, Uni<CallToolResult>> handler) {
        return Mono.just(McpAsyncTool.of(definition, (request, call) -> {
            ObjectNode arguments = call.arguments() == null ? Json.object() : Json.MAPPER.valueToTree(call.arguments());
            Uni<CallToolResult> result = Uni.createFrom()
                    .<CallToolResult>deferred(() -> handler.apply(Client.of(request), arguments))
                    .onFailure()
                    .recoverWithItem(failure -> McpResults.error(explained(failure)));
            return onWorker(result).map(McpAsyncResponse::<CallToolOutcome>result);
        }));
    }

    /** The library copies what it is given, up to a megabyte, on the thread that gives it. */
    private static <T> Mono<T> onWorker(Uni<T> work) {
        return Mono.fromFuture(work.onFailure()
                .transform(failure -> new McpException(McpSchema.ErrorCodes.INTERNAL_ERROR, explained(failure)))
                .emitOn(Infrastructure.getDefaultWorkerPool())
                .subscribeAsCompletionStage());
    }

    private static String explained(Throwable failure) {
        return Failures.asRefusal(failure)
                .map(refusal -> String.valueOf(refusal.getMessage()))
                .orElseGet(() -> Failures.report(failure));
    }
}
