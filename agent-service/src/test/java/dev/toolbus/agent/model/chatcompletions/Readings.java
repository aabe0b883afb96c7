package dev.toolbus.agent.model.chatcompletions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.model.Heard;
import dev.toolbus.agent.model.ModelProtocol;
import dev.toolbus.agent.model.Reading;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.agent.model.ToolFormat;
import dev.toolbus.agent.model.wire.Dialect;
import java.util.List;
import java.util.function.IntSupplier;

/** Feeds responses to the reader of Chat Completions. */
final class Readings {
    static final IntSupplier WHOLE = () -> 1 << 20;

    private Readings() {}

    static ModelProtocol.Codec codec(ToolFormat format) {
        return new ChatCompletions().codecsFrom(Dialect.of("m", "here", format)).get();
    }

    static Reading read(ModelRequest request, String body, IntSupplier cuts, Heard heard) {
        return Samples.read(codec(ToolFormat.NATIVE), request, body, cuts, heard);
    }

    static Reading read(String body) {
        return read(Samples.request(), body, WHOLE, new Heard());
    }

    /** Streams a text in deltas of the given sizes. */
    static Reply ofText(ModelRequest request, String text, boolean cutOff, IntSupplier cuts, Heard heard) {
        StringBuilder body = new StringBuilder();
        for (int from = 0, to; from < text.length(); from = to) {
            to = Math.min(text.length(), from + cuts.getAsInt());
            body.append(Samples.textEvent(text.substring(from, to)));
        }
        body.append(cutOff ? Samples.STOP.replace("stop", "length") : Samples.STOP);
        return reply(read(request, body.toString(), WHOLE, heard));
    }

    static Reply reply(Reading reading) {
        assertThat(reading).isInstanceOf(Reading.Understood.class);
        return ((Reading.Understood) reading).reply();
    }

    static List<String> calls(Reply reply) {
        return reply.calls().stream()
                .map(call -> call.problem() == null
                        ? call.name() + " " + call.arguments()
                        : ("broken " + call.name()).strip())
                .toList();
    }
}
