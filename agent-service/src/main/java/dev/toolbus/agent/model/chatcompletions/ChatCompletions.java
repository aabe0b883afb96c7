package dev.toolbus.agent.model.chatcompletions;

import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.model.Protocol;
import dev.toolbus.agent.model.wire.AdaptingProtocol;
import dev.toolbus.agent.model.wire.Dialect;
import dev.toolbus.agent.model.wire.ReplyAssembler;
import jakarta.inject.Singleton;

/** The Chat Completions protocol. */
@Singleton
public class ChatCompletions extends AdaptingProtocol {
    @Override
    public Protocol protocol() {
        return Protocol.CHAT_COMPLETIONS;
    }

    @Override
    protected byte[] write(ModelRequest request, Dialect dialect) {
        return RequestWriter.write(request, dialect);
    }

    @Override
    protected ReplyAssembler assembler(ModelRequest request, Dialect dialect, ReplyListener listener) {
        return new CompletionAssembler(request, dialect, listener);
    }
}
