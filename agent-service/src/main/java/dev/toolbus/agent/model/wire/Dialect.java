package dev.toolbus.agent.model.wire;

import dev.toolbus.agent.model.ToolFormat;
import java.util.EnumSet;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * How requests to one endpoint are written.
 *
 * @param origin the key under which this endpoint's echoes are kept
 */
public record Dialect(String model, String origin, ToolFormat toolFormat, Set<Quirk> quirks) {
    private static final Pattern MISTRAL = Pattern.compile("(?i)(?:mi|mini|magi|dev|code)stral|[mp]ixtral");

    /** Mistral's templates fail on other ids in ways that name no cause, so that quirk is not left to be learnt. */
    public static Dialect of(String model, String origin, ToolFormat toolFormat) {
        boolean mistral = MISTRAL.matcher(model).find();
        return new Dialect(model, origin, toolFormat, mistral ? Set.of(Quirk.NINE_CHARACTER_IDS) : Set.of());
    }

    public boolean has(Quirk quirk) {
        return quirks.contains(quirk);
    }

    public Dialect with(Quirk quirk) {
        Set<Quirk> more = EnumSet.of(quirk);
        more.addAll(quirks);
        return new Dialect(model, origin, toolFormat, more);
    }
}
