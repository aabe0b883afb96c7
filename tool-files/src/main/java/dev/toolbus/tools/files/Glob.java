package dev.toolbus.tools.files;

import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Words;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** A file name pattern that ignores letter case. */
final class Glob {
    /** Matching backtracks, at a cost that is exponential in this number. */
    private static final int MAX_WILDCARDS = 5;

    private static final Pattern WILDCARD = Pattern.compile("\\*+");

    private final String pattern;
    private final PathMatcher matcher;
    private final PathMatcher withoutFolders;

    Glob(String pattern) {
        if (WILDCARD.matcher(pattern).results().count() > MAX_WILDCARDS) {
            throw new ToolException("pattern %s has more than %d wildcards. Use a simpler one, such as \"*.{txt,md}\"."
                    .formatted(Words.quote(pattern), MAX_WILDCARDS));
        }
        this.pattern = plain(pattern).replaceFirst("^\\./", "").replaceAll("\\*{3,}", "**");
        try {
            matcher = FileSystems.getDefault().getPathMatcher("glob:" + this.pattern);
            // In a shell "**/" also stands for no folder at all; in Java's globs it needs one.
            withoutFolders = FileSystems.getDefault().getPathMatcher("glob:" + this.pattern.replace("**/", ""));
        } catch (PatternSyntaxException e) {
            throw new ToolException(
                    "pattern %s is not a glob: %s. Use one such as \"*.txt\"."
                            .formatted(Words.quote(pattern), e.getDescription()),
                    e);
        }
    }

    /** How many levels of folders a match can lie in. */
    int depth() {
        return pattern.contains("**") ? Integer.MAX_VALUE : pattern.split("/", -1).length;
    }

    boolean matches(String name) {
        if (pattern.equals("*")) {
            return true;
        }
        Path path = Path.of(plain(name));
        return matcher.matches(path) || withoutFolders.matches(path);
    }

    private static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }
}
