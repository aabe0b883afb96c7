package dev.toolbus.agent.model.toolcalls;

import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Target;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the tool that a model named. Decoration is removed, but a misspelling is never guessed at. */
final class ToolNames {
    private static final int MAX_LENGTH = 200;
    private static final Pattern PREFIX =
            Pattern.compile("^[\\s\"'`]*(?:(?:functions?|tools?|default_api)[.:/=]|\\[TOOL_CALLS])*");
    private static final Pattern SUFFIX = Pattern.compile("(?s)(?:<.*|\\[.*|:\\d+|\\(\\)|\\.call)?[\\s\"'`>]*$");

    private ToolNames() {}

    static @Nullable BoundTool resolve(String written, List<BoundTool> tools) {
        for (BoundTool tool : tools) {
            if (tool.alias().equals(written)) {
                return tool;
            }
        }
        String cleaned = clean(written);
        String wanted = folded(cleaned);
        List<BoundTool> alike =
                tools.stream().filter(tool -> goesBy(tool, wanted)).toList();
        return alike.size() == 1
                ? alike.get(0)
                : alike.stream()
                        .filter(tool -> tool.alias().equals(cleaned))
                        .findFirst()
                        .orElse(null);
    }

    static String clean(String written) {
        String name = written.substring(0, Math.min(written.length(), MAX_LENGTH));
        return SUFFIX.matcher(PREFIX.matcher(name).replaceFirst("")).replaceFirst("");
    }

    private static boolean goesBy(BoundTool tool, String wanted) {
        String alias = folded(tool.alias());
        return wanted.equals(alias)
                || wanted.equals(alias + alias)
                || wanted.equals(alias + "commentary")
                || wanted.equals(folded(tool.name()))
                || (tool.target() instanceof Target.Service target
                        && wanted.equals(folded(target.service() + "/" + tool.name())));
    }

    private static String folded(String name) {
        return name.toLowerCase(Locale.ROOT)
                .replace("\\", "")
                .replace('-', '_')
                .replace('.', '_')
                .replace('/', '_');
    }
}
