package dev.toolbus.cli.standin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.terminal.SafeText;
import java.util.List;
import java.util.regex.Pattern;

final class WebSkill implements Skill {
    private static final Pattern URL = Wording.pattern("https?://[^\\s<>\"]*[^\\s<>\".,;)]");
    private static final int QUOTED_LENGTH = 600;

    @Override
    public String tool() {
        return "read_page";
    }

    @Override
    public String example() {
        return "Read https://example.com";
    }

    @Override
    public List<Step> steps(String request, Transcript transcript) {
        return URL.matcher(request)
                .results()
                .map(url -> transcript.call(tool(), Json.object().put("url", url.group()), WebSkill::quote))
                .toList();
    }

    private static Step quote(JsonNode page) {
        return new Step.Say("The page \"%s\" begins:\n\n> %s"
                .formatted(
                        page.path("title").asText(),
                        SafeText.brief(page.path("text").asText(), QUOTED_LENGTH)));
    }
}
