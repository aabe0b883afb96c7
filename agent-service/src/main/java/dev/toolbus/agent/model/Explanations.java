package dev.toolbus.agent.model;

import dev.toolbus.agent.engine.commands.ModelOutcome.Failed;
import java.time.Duration;
import java.util.regex.Pattern;

/** Words a failure for the run's owner: what the provider said, and what to do. It holds no key and no address. */
final class Explanations {
    private static final int MAX_QUOTED = 1000;
    private static final Pattern BLANKS = Pattern.compile("[\\s\\p{Cc}\\p{Cf}]+");
    private static final Pattern NO_TOOL_SUPPORT =
            Pattern.compile("not support tools|--jinja|--enable-auto-tool-choice|support tool use");

    private Explanations() {}

    static Failed of(Endpoint endpoint, Fault fault, int retries) {
        String tries = retries == 0 ? "" : " It was asked " + (retries + 1) + " times.";
        return new Failed(
                (subject(endpoint) + sentence(endpoint, fault) + tries + " " + remedy(endpoint, fault)).strip(),
                fault.isOutage());
    }

    /** For an attempt that another follows. */
    static String ofAttempt(Endpoint endpoint, Fault fault) {
        return subject(endpoint) + sentence(endpoint, fault);
    }

    /** This one is for the model. */
    static String badCall(Endpoint endpoint, Fault fault) {
        return "The call was not made, because the provider " + sentence(endpoint, fault)
                + " Make it again, with a listed tool and valid JSON arguments.";
    }

    static Failed tooLong(Endpoint endpoint, int contextTokens) {
        return new Failed(
                subject(endpoint) + "has a context of " + contextTokens + " tokens (context_tokens), and the"
                        + " request is too long for it. " + nothingLeft(),
                false);
    }

    static Failed internal(Endpoint endpoint) {
        return new Failed(subject(endpoint) + "could not be asked. The orchestrator's log has the cause.", false);
    }

    private static String subject(Endpoint endpoint) {
        return "Model '" + endpoint.model.name() + "' ";
    }

    private static String sentence(Endpoint endpoint, Fault fault) {
        String said = BLANKS.matcher(endpoint.key.hiddenIn(fault.what()))
                .replaceAll(" ")
                .strip();
        if (said.codePointCount(0, said.length()) > MAX_QUOTED) {
            return said.substring(0, said.offsetByCodePoints(0, MAX_QUOTED)) + "…";
        }
        return said.endsWith(".") || said.endsWith("?") || said.endsWith("!") ? said : said + ".";
    }

    private static String remedy(Endpoint endpoint, Fault fault) {
        Duration wait = fault.retryAfter();
        if (fault.kind() == Fault.Kind.BAD_KEY) {
            return endpoint.key.remedy();
        }
        if (fault.kind() == Fault.Kind.OVERFLOW) {
            return nothingLeft();
        }
        if (NO_TOOL_SUPPORT.matcher(fault.what()).find()) {
            return "For a server without tool support, set the model's tool_format to hermes or llama.";
        }
        if (fault.what().startsWith("answered 404") || fault.what().startsWith("answered 30")) {
            return "Check the model's id, its protocol, and its base_url, which usually ends in /v1.";
        }
        return wait != null && wait.toSeconds() > 0 ? "It asks for a wait of " + wait.toSeconds() + " s." : "";
    }

    private static String nothingLeft() {
        return "No earlier turn or result remains to be left out: shorten the input, the tools or their results, or"
                + " use a model with a larger context.";
    }
}
