package dev.toolbus.sdk.internal.spi;

import io.smallrye.mutiny.Multi;
import java.util.List;

/** A bean of this type replaces the {@code @Tool} methods with tools that are only known at run time. */
public interface ToolSource {
    /** The whole list, and again whenever it changes. The service registers, and so gets ready, after the first. */
    Multi<List<ServedTool>> tools();
}
