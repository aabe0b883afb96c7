package dev.toolbus.agent.registry;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.registry.search.ToolIndex;
import dev.toolbus.agent.registry.search.ToolTermsCache;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.agent.usage.UsageReports;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists and searches the tools that a caller may see. */
@Singleton
public class ToolFinder {
    private record Found(Service service, Tool tool, String address) {
        Found(Service service, Tool tool) {
            this(service, tool, service.name() + "/" + tool.name());
        }
    }

    private record Indexed(Map<String, Service> services, List<Found> tools, ToolIndex index) {}

    private final Registry registry;
    private final Liveness liveness;
    private final UsageReports usage;
    private final ToolTermsCache terms;

    private @Nullable Indexed indexed;

    ToolFinder(Registry registry, Liveness liveness, UsageReports usage, ToolTermsCache terms) {
        this.registry = registry;
        this.liveness = liveness;
        this.usage = usage;
        this.terms = terms;
    }

    /** Best match first or, with no query, by {@code service/name}. */
    public Uni<Page<ToolListing>> find(Caller caller, @Nullable String query, Slice slice) {
        return Contexts.offload(() -> query == null || query.isBlank()
                        ? slice.of(visible(caller, indexed().tools().stream()), Found::address)
                        : search(caller, query, slice))
                .chain(page -> describe(page.items()).map(listings -> new Page<>(listings, page.nextCursor())));
    }

    public Uni<ToolListing> get(Caller caller, String service, String tool) {
        Found found = new Found(registry.visible(caller, service), registry.visibleTool(caller, service, tool));
        return describe(List.of(found)).map(listings -> listings.get(0));
    }

    /** The cursor of a ranked list is how many matches came before. */
    private Page<Found> search(Caller caller, String query, Slice slice) {
        long skipped = slice.cursor() == null ? 0 : slice.before();
        if (skipped < 0) {
            throw Refusal.invalid("cursor", "cursor is negative; pass a next_cursor as it came.");
        }
        Indexed all = indexed();
        List<Found> matches = visible(caller, all.index().rank(query).stream().map(all.tools()::get))
                .skip(skipped)
                .limit(slice.limit() + 1L)
                .toList();
        return slice.page(matches, last -> Long.toString(skipped + slice.limit()));
    }

    private Uni<List<ToolListing>> describe(List<Found> tools) {
        return usage.recent(tools.stream().map(Found::address).toList())
                .map(used -> tools.stream()
                        .map(found -> ToolListing.of(
                                found.service(),
                                found.tool(),
                                liveness.of(found.service().name()),
                                used.get(found.address())))
                        .toList());
    }

    @SuppressWarnings("ReferenceEquality")
    private synchronized Indexed indexed() {
        Map<String, Service> services = registry.services();
        if (indexed == null || indexed.services() != services) {
            List<Found> tools = services.values().stream()
                    .flatMap(service -> service.offered().stream().map(tool -> new Found(service, tool)))
                    .toList();
            indexed = new Indexed(
                    services,
                    tools,
                    new ToolIndex(
                            tools, found -> found.tool().terms(found.service().name(), terms)));
        }
        return indexed;
    }

    private static Stream<Found> visible(Caller caller, Stream<Found> tools) {
        return tools.filter(found -> found.service().isVisibleTo(caller));
    }
}
