package dev.toolbus.cli.standin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Json;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

final class FileSkill implements Skill {
    private static final Pattern READ = Wording.pattern(
            "\\b(?:read|open|show(?: me)?|print|what(?:'s| is) in) (?:the |my )?(?:file )?[\"'`]?([^\"'`*]+\\.\\w+)[\"'`]?$");
    private static final Pattern LIST =
            Wording.pattern("^ls\\b|\\b(?:list|show|what|which)\\b.*\\b(?:files|folders?|director(?:y|ies))\\b");
    private static final Pattern FOLDER = Wording.pattern("(?:^ls|\\b(?:in|under|inside)) (?:the |my )?"
            + "(?:folder |directory )?[\"'`]?([^\"'`]+?)[\"'`]?(?: folder| directory)?$");
    private static final Pattern HERE =
            Wording.pattern("(?:(?:the|my|this|current|working|folder|directory|files|here) ?){1,4}");
    private static final Pattern GLOB = Pattern.compile("\\S*\\*\\S*");

    @Override
    public String tool() {
        return "list_files";
    }

    @Override
    public String example() {
        return "List my files";
    }

    @Override
    public List<Step> steps(String request, Transcript transcript) {
        Matcher read = READ.matcher(request);
        if (read.find() && !request.contains("files in ")) {
            String path = read.group(1);
            return List.of(transcript.call(
                    "read_file",
                    Json.object().put("path", path),
                    file -> new Step.Say("%s says:\n\n%s"
                            .formatted(path, file.path("text").asText().strip()))));
        }
        return LIST.matcher(request).find()
                ? List.of(transcript.call(tool(), listing(request), FileSkill::entries))
                : List.of();
    }

    private static ObjectNode listing(String request) {
        ObjectNode arguments = Json.object();
        Matcher folder = FOLDER.matcher(request);
        if (folder.find() && !HERE.matcher(folder.group(1)).matches()) {
            arguments.put("directory", folder.group(1));
        }
        Matcher glob = GLOB.matcher(request);
        return glob.find() ? arguments.put("pattern", glob.group()) : arguments;
    }

    private static Step entries(JsonNode page) {
        return Wording.list(
                page.hasNonNull("next_cursor") ? "The first of your files:" : "Your files:",
                page.path("entries"),
                entry -> entry.path("name").asText()
                        + (entry.path("kind").asText().equals("directory")
                                ? "/"
                                : " (%s bytes)".formatted(entry.path("size").asText())));
    }
}
