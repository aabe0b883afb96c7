package dev.toolbus.agent.model.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.model.Model;
import dev.toolbus.agent.model.ModelProtocol;
import dev.toolbus.agent.model.Protocol;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** A protocol that learns each provider's {@link Quirk}s from its refusals. */
public abstract class AdaptingProtocol implements ModelProtocol {
    protected abstract byte[] write(ModelRequest request, Dialect dialect);

    protected abstract ReplyAssembler assembler(ModelRequest request, Dialect dialect, ReplyListener listener);

    @Override
    public final Supplier<Codec> codecsFor(Model model) {
        // A digest, because it is stored with conversations, whose readers may not see addresses.
        String endpoint = model.baseUrl() + " " + model.model();
        String named =
                protocol() == Protocol.CHAT_COMPLETIONS ? endpoint : protocol().label() + " " + endpoint;
        return codecsFrom(Dialect.of(
                model.model(), UUID.nameUUIDFromBytes(named.getBytes(UTF_8)).toString(), model.toolFormat()));
    }

    public final Supplier<Codec> codecsFrom(Dialect first) {
        AtomicReference<Dialect> learnt = new AtomicReference<>(first);
        return () -> new AdaptingCodec(learnt);
    }

    private final class AdaptingCodec implements Codec {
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
            return AdaptingProtocol.this.write(request, dialect);
        }

        @Override
        public ResponseReader reader(ModelRequest request, ReplyListener listener) {
            return new ReplyReader(assembler(request, dialect, listener));
        }

        @Override
        public boolean adaptTo(String refusal, ModelRequest request) {
            for (Quirk quirk : Quirk.values()) {
                if (quirk.answers(refusal)
                        && !Arrays.equals(write(request), AdaptingProtocol.this.write(request, dialect.with(quirk)))) {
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
