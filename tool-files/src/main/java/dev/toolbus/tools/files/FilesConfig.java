package dev.toolbus.tools.files;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.util.List;

@ConfigMapping(prefix = "files")
public interface FilesConfig {
    /** The only folders that the tools can see. */
    @WithDefault("tool-files/sample")
    List<Path> roots();
}
