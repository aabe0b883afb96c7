package dev.toolbus.tools.files;

import static dev.toolbus.sdk.Effect.READ_ONLY;

import dev.toolbus.sdk.CallContext;
import dev.toolbus.sdk.Param;
import dev.toolbus.sdk.Tool;
import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Words;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Optional;

@Startup
@Singleton
public class FileTools {
    private final Roots roots;

    FileTools(FilesConfig config) {
        this.roots = new Roots(config.roots());
    }

    @Tool(
            description = "List the user's files and folders, by name, with kind, size in bytes and time of last"
                    + " change. With no arguments it lists the top folder.",
            effect = READ_ONLY)
    public Listing listFiles(
            @Param(value = "A folder such as \"reports\". Leave out for the top folder.", maxLength = 4096)
                    Optional<String> directory,
            @Param(
                            value = "Only names that match, such as \"*.txt\". \"**/*.txt\" searches subfolders too.",
                            maxLength = 200)
                    Optional<String> pattern,
            @Param(
                            value = "Leave out at first. For more entries, pass next_cursor of the last reply.",
                            maxLength = 4096)
                    Optional<String> cursor,
            CallContext call) {
        String folder = directory.filter(name -> !name.isBlank()).orElse(".");
        Glob glob = new Glob(pattern.filter(text -> !text.isBlank()).orElse("*"));
        try {
            return new Lister(roots, glob, cursor.orElse(""), call.deadline()).list(folder);
        } catch (IOException e) {
            throw unreadable(folder, e);
        }
    }

    @Tool(description = "Read one of the user's text files. A long file comes in parts.", effect = READ_ONLY)
    public FileText readFile(
            @Param(value = "The file, such as \"reports/sales.csv\". list_files shows the names.", maxLength = 4096)
                    String path,
            @Param(value = "Leave out at first. To read on, pass next_offset of the last reply.", min = 0, max = 1e9)
                    Optional<Long> offset,
            @Param(value = "Only if the text came out garbled: a code page such as \"windows-1250\".", maxLength = 40)
                    Optional<String> encoding) {
        try {
            return FileText.read(path, roots.resolve(path), offset.orElse(0L), encoding.filter(e -> !e.isBlank()));
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    /** An IOException's own message holds the server's real paths. */
    private static ToolException unreadable(String path, IOException cause) {
        String problem = cause instanceof NoSuchFileException
                ? "does not exist. Call list_files to see what is there."
                : cause instanceof AccessDeniedException
                        ? "cannot be opened: this service has no permission. Tell the user so."
                        : "cannot be read. Check the path with list_files.";
        return new ToolException(Words.quote(path) + " " + problem, cause);
    }
}
