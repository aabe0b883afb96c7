package dev.toolbus.agent.model;

import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.journal.BoundTool;
import java.util.List;
import java.util.function.Supplier;

/** One wire protocol: how requests are written and responses are read. It does no I/O, and knows nothing of retries. */
public interface ModelProtocol {
    Protocol protocol();

    /** Gives a codec for each call to the model. Each starts from what the earlier ones learnt of the provider. */
    Supplier<Codec> codecsFor(Model model);

    /** Serves one call and its retries. It is used by one thread at a time, though not always the same one. */
    interface Codec {
        /** An estimate of how much of the context the tools' definitions take. */
        long tokens(List<BoundTool> tools);

        byte[] write(ModelRequest request);

        ResponseReader reader(ModelRequest request, ReplyListener listener);

        /**
         * Changes how the request is written, if the refusal names something in it that it can do without. It answers
         * true only a bounded number of times.
         */
        boolean adaptTo(String refusal, ModelRequest request);

        /** The provider took the last request. Only then is anything learnt, so a misread refusal teaches nothing. */
        void accepted();
    }

    /** Reads the body of one 2xx response. It is used by one thread at a time, though not always the same one. */
    interface ResponseReader {
        /** Returns whether the bytes were more than keep-alive comments and padding. */
        boolean feed(byte[] bytes);

        /** No further byte can change the outcome. */
        boolean ended();

        /** How many bytes, fed before, the next {@link #feed} may have to parse. */
        long backlog();

        /** Roughly how many bytes {@link #finish} has to work through. */
        long size();

        Reading finish();
    }
}
