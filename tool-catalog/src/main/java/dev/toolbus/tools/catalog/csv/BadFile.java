package dev.toolbus.tools.catalog.csv;

import com.google.errorprone.annotations.FormatMethod;
import dev.toolbus.sdk.ToolException;

/** A file that cannot be imported. The message is for the person who saved it. */
public final class BadFile extends ToolException {
    private static final long serialVersionUID = 1L;

    @FormatMethod
    public BadFile(String format, Object... values) {
        super(format.formatted(values));
    }
}
