package dev.toolbus.agent.model.messages;

import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.model.Protocol;
import dev.toolbus.agent.model.wire.AdaptingProtocol;
import dev.toolbus.agent.model.wire.Dialect;
import dev.toolbus.agent.model.wire.ReplyAssembler;
import dev.toolbus.protocol.Json;
import jakarta.inject.Singleton;

/** The Messages protocol. */
@Singleton
public class AnthropicMessages extends AdaptingProtocol {
    @Override
    public Protocol protocol() {
        return Protocol.MESSAGES;
    }

    @Override
    protected byte[] write(ModelRequest request, Dialect dialect) {
        return Json.bytes(MessagesRequest.of(request, dialect));
    }

    @Override
    protected ReplyAssembler assembler(ModelRequest request, Dialect dialect, ReplyListener listener) {
        return new BlockAssembler(request, dialect, listener);
    }
}
