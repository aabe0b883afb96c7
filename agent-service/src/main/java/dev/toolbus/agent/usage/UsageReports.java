package dev.toolbus.agent.usage;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Teams;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

@Singleton
public class UsageReports {
    private static final int DEFAULT_DAYS = 30;
    private static final int RECENT_DAYS = 7;

    /** An agent's replies from one model. */
    @JsonInclude(JsonInclude.Include.ALWAYS)
    public record ModelUsage(
            String model,
            long modelCalls,
            long inputTokens,
            long cachedInputTokens,
            long outputTokens,
            @Nullable BigDecimal cost) {}

    /** A line without a tool holds an agent's runs, tokens and {@code models}; one without an agent holds direct calls. */
    public record UsageLine(
            String team,
            @Nullable String agent,
            @Nullable String service,
            @Nullable String tool,
            Tally used,
            @Nullable List<ModelUsage> models) {
        String key() {
            return String.join(
                    "/", team, Objects.toString(agent, ""), Objects.toString(service, ""), Objects.toString(tool, ""));
        }
    }

    private final UsageTable table;
    private final UsageMeter meter;

    UsageReports(UsageTable table, UsageMeter meter) {
        this.table = table;
        this.meter = meter;
    }

    /** {@code from} and {@code to} are UTC days, both included. */
    public Uni<Page<UsageLine>> list(
            Caller caller, @Nullable String team, @Nullable String from, @Nullable String to, Slice slice) {
        String only = Teams.scope(caller, team).orElse("");
        LocalDate last = to == null ? UsageMeter.today() : day("to", to);
        LocalDate first = from == null ? last.minusDays(DEFAULT_DAYS - 1) : day("from", from);
        if (first.isAfter(last)) {
            throw Refusal.invalid(
                    "from",
                    "from is %s, which is after %s; give an earlier day, or a later 'to'.".formatted(first, last));
        }
        return meter.flush()
                .chain(() -> table.lines(only, first, last))
                .map(lines -> slice.of(lines.stream(), UsageLine::key));
    }

    /** The last seven days of each {@code service/tool} that was called. */
    public Uni<Map<String, Tally>> recent(Collection<String> addresses) {
        return table.byTool(UsageMeter.today().minusDays(RECENT_DAYS - 1), addresses);
    }

    private static LocalDate day(String field, String text) {
        Refusal notADay = Refusal.invalid(
                field, "%s is %s; give a day such as 2026-01-31.".formatted(field, Refusal.quote(text)));
        if (text.startsWith("+") || text.startsWith("-")) {
            throw notADay;
        }
        try {
            return LocalDate.parse(text);
        } catch (DateTimeParseException e) {
            throw notADay;
        }
    }
}
