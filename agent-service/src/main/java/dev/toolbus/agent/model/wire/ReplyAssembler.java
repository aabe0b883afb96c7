package dev.toolbus.agent.model.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.model.Fault;
import dev.toolbus.agent.model.Fault.Kind;
import dev.toolbus.agent.model.Reading;
import dev.toolbus.agent.model.ToolFormat;
import dev.toolbus.agent.model.toolcalls.OfferedTools;
import dev.toolbus.agent.model.toolcalls.TextScanner;
import dev.toolbus.agent.model.toolcalls.UnsentCalls;
import dev.toolbus.agent.model.toolcalls.WrittenCall;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Folds one protocol's reply, or its events, into a {@link Reply}. Its text is read here, in the same way for all. */
public abstract class ReplyAssembler {
    public static final int MAX_CHARACTERS = 4 << 20;
    public static final int MAX_CALLS = 512;
    public static final Fault TOO_LONG =
            new Fault(Kind.LASTING, "sent a reply that is too long to keep; set max_tokens in the agent's parameters");
    private static final Fault TOO_MANY =
            new Fault(Kind.LASTING, "asked for more than " + MAX_CALLS + " calls in one reply");

    protected final OfferedTools tools;
    protected final ReplyListener listener;
    protected final Dialect dialect;
    private TextScanner text;
    private long textLength;

    protected ReplyAssembler(ModelRequest request, Dialect dialect, ReplyListener listener) {
        this.tools = new OfferedTools(request);
        this.listener = listener;
        this.dialect = dialect;
        this.text = new TextScanner(tools, listener);
    }

    /** Takes a whole reply or one event. Gives the error that it reports, if any. */
    protected abstract @Nullable Fault accept(JsonNode document);

    /** Something in this protocol has come. */
    protected abstract boolean begun();

    /** The protocol's last event has come. */
    protected abstract boolean closed();

    /** Whether the reply is all there, now that no more will come. {@code done} is the {@code [DONE]} of a stream. */
    protected abstract boolean isWhole(boolean streamed, boolean done);

    /** Whether this protocol's servers often leave a model's calls in its text. */
    protected abstract boolean leavesCallsAsText();

    protected abstract int callCount();

    /** Of the calls and the reasoning so far. */
    protected abstract long otherCharacters();

    protected abstract Reading finish();

    protected final void addText(String piece) {
        textLength += piece.length();
        if (textLength <= MAX_CHARACTERS) {
            text.append(piece);
        }
    }

    protected final long textLength() {
        return textLength;
    }

    /** Takes back all that the listener has heard. */
    protected final void restart() {
        listener.restarted();
        text = new TextScanner(tools, listener);
        textLength = 0;
    }

    /** {@code parsed} are the calls that the server read itself. It may have left their markup in the text as well. */
    protected final Reading reply(
            List<ProposedCall> parsed,
            Reply.Finish finish,
            @Nullable ObjectNode echo,
            Reply.@Nullable TokenCounts tokens) {
        Fault excess = excess();
        if (excess != null) {
            return excess;
        }
        String answer = text.finish(finish != Reply.Finish.COMPLETE);
        boolean onlyBrokenMarkup =
                !text.calls().isEmpty() && text.calls().stream().allMatch(call -> call.fault() != null);
        if (finish == Reply.Finish.LENGTH
                && parsed.isEmpty()
                && onlyBrokenMarkup
                && !leavesCallsAsText()
                && dialect.toolFormat() == ToolFormat.NATIVE) {
            // The server saw no call begin, so this is text that was cut off.
            text = text.withoutCalls();
            answer = text.finish(true);
        }
        // What a filter stopped is not carried out, not even in part.
        List<ProposedCall> calls =
                finish == Reply.Finish.CONTENT_FILTER ? List.of() : parsed.isEmpty() ? written() : parsed;
        if (calls.size() > MAX_CALLS) {
            return TOO_MANY;
        }
        String unsent =
                calls.isEmpty() && dialect.toolFormat() != ToolFormat.NATIVE ? UnsentCalls.find(answer, tools) : null;
        return new Reading.Understood(
                new Reply(answer, calls, echo, finish, unsent, tokens == null ? Reply.TokenCounts.NONE : tokens),
                tokens != null);
    }

    final long characters() {
        return textLength + otherCharacters();
    }

    final @Nullable Fault excess() {
        if (callCount() > MAX_CALLS) {
            return TOO_MANY;
        }
        return characters() > MAX_CHARACTERS ? TOO_LONG : null;
    }

    private List<ProposedCall> written() {
        List<ProposedCall> proposed = new ArrayList<>();
        for (WrittenCall written : text.calls()) {
            ProposedCall call = written.fault() == null
                    ? tools.propose("", written.name(), written.arguments(), null)
                    : tools.unreadable("", written.name(), written.fault(), null);
            listener.call(proposed.size(), call.name(), call.arguments().toString());
            proposed.add(call);
        }
        return proposed;
    }
}
