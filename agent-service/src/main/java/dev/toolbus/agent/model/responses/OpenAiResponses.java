package dev.toolbus.agent.model.responses;

import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.model.Protocol;
import dev.toolbus.agent.model.wire.AdaptingProtocol;
import dev.toolbus.agent.model.wire.Dialect;
import dev.toolbus.agent.model.wire.ReplyAssembler;
import dev.toolbus.protocol.Json;
import jakarta.inject.Singleton;

/** The Responses protocol, without state: each request holds the whole conversation. */
@Singleton
public class OpenAiResponses extends AdaptingProtocol {
    @Override
    public Protocol protocol() {
        return Protocol.RESPONSES;
    }

    @Override
    protected byte[] write(ModelRequest request, Dialect dialect) {
        return Json.bytes(ResponsesRequest.of(request, dialect));
    }

    @Override
    protected ReplyAssembler assembler(ModelRequest request, Dialect dialect, ReplyListener listener) {
        return new ItemAssembler(request, dialect, listener);
    }
}
