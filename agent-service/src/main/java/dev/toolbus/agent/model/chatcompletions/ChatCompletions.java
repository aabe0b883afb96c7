package dev.toolbus.agent.model.chatcompletions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.model.Model;
import dev.toolbus.agent.model.ModelProtocol;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** The Chat Completions protocol, which learns each provider's {@link Quirk}s from its refusals. */
@Singleton
public class ChatCompletions implements ModelProtocol {
    @Override
    public String path() {
        return "/chat/completions";
    }

    @Override
    public Supplier<Codec> codecsFor(Model model) {
        // A digest, because it is stored with conversations, whose readers may not see addresses.
        UUID origin = UUID.nameUUIDFromBytes((model.baseUrl() + " " + model.model()).getBytes(UTF_8));
        AtomicReference<Dialect> learnt =
                new AtomicReference<>(Dialect.of(model.model(), origin.toString(), model.toolFormat()));
        return () -> new AdaptingCodec(learnt);
    }

    static final class AdaptingCodec implements Codec {
        private final AtomicReference<Dialect> learnt;
        private Dialect dialect;

        AdaptingCodec(AtomicReference<Dialect> learnt) {
            this.learnt = learnt;
            this.dialect = requireNonNull(learnt.get());
        }

        @Override
        public long tokens(List<BoundTool> tools) {
            return ContextWindow.tokens(ToolDefinitions.asLines(tools));
        }

        @Override
        public byte[] write(ModelRequest request) {
            return RequestWriter.write(request, dialect);
        }

        @Override
        public ResponseReader reader(ModelRequest request, ReplyListener listener) {
            return new ReplyReader(request, dialect.origin(), listener);
        }

        @Override
        public boolean adaptTo(String refusal, ModelRequest request) {
            for (Quirk quirk : Quirk.values()) {
                if (quirk.answers(refusal)
                        && !Arrays.equals(write(request), RequestWriter.write(request, dialect.with(quirk)))) {
                    dialect = dialect.with(quirk);
                    return true;
                }
            }
            return false;
        }

        @Override
        public void accepted() {
            for (Quirk quirk : dialect.quirks()) {
                if (quirk.appliesToEndpoint()) {
                    learnt.updateAndGet(known -> known.has(quirk) ? known : known.with(quirk));
                }
            }
        }
    }
}
