package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.runs.ClientMemory;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.Provider;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Flow;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveResourceInfo;
import org.jboss.resteasy.reactive.server.spi.ServerMessageBodyWriter;
import org.jboss.resteasy.reactive.server.spi.ServerRequestContext;

/** Writes events no faster than the client reads them, with comments in between that keep proxies from hanging up. */
@Provider
@Produces(MediaType.SERVER_SENT_EVENTS)
public class EventStreamWriter implements ServerMessageBodyWriter<EventStream> {

    private static final int FRAMES_AT_ONCE = 32;

    private final ClientMemory memory;

    EventStreamWriter(ClientMemory memory) {
        this.memory = memory;
    }

    @Override
    public boolean isWriteable(Class<?> type, Type generic, ResteasyReactiveResourceInfo target, MediaType mediaType) {
        return type == EventStream.class;
    }

    @Override
    public boolean isWriteable(Class<?> type, Type generic, Annotation[] annotations, MediaType mediaType) {
        return type == EventStream.class;
    }

    @Override
    public void writeResponse(EventStream stream, Type generic, ServerRequestContext request) {
        RoutingContext exchange =
                ((ResteasyReactiveRequestContext) request).serverRequest().unwrap(RoutingContext.class);
        Context context = Vertx.currentContext();
        exchange.response().setChunked(true).write(":\n\n");
        stream.frames()
                .subscribe(new Connection(
                        context,
                        new PacedReply(
                                context,
                                exchange.response(),
                                memory,
                                Requester.of(exchange).team())));
    }

    @Override
    public void writeTo(
            EventStream stream,
            Class<?> type,
            Type generic,
            Annotation[] annotations,
            MediaType mediaType,
            MultivaluedMap<String, Object> headers,
            OutputStream body) {
        throw new IllegalStateException("Events are written without blocking, never to a stream");
    }

    /** Signals may come on any thread; all that touches the response happens on its own context. */
    private static final class Connection implements Flow.Subscriber<EventStream.Frame> {
        private final Context context;
        private final PacedReply reply;
        /** Frames are views, which cost little until they are written. */
        private final Queue<EventStream.Frame> frames = new ArrayDeque<>();

        private Runnable askForMore = () -> {};
        private int awaited;
        private boolean writing;
        private boolean complete;

        Connection(Context context, PacedReply reply) {
            this.context = context;
            this.reply = reply;
        }

        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            context.runOnContext(ignored -> {
                askForMore = () -> subscription.request(FRAMES_AT_ONCE);
                reply.listen(this::keepAlive, subscription::cancel);
                writeNext();
            });
        }

        @Override
        public void onNext(EventStream.Frame frame) {
            context.runOnContext(ignored -> {
                awaited--;
                frames.add(frame);
                writeNext();
            });
        }

        /** A stream that ends before its last event tells the client to resume. */
        @Override
        public void onError(Throwable failure) {
            onComplete();
        }

        @Override
        public void onComplete() {
            context.runOnContext(ignored -> {
                complete = true;
                writeNext();
            });
        }

        private void writeNext() {
            if (writing) {
                return;
            }
            EventStream.Frame frame = frames.poll();
            if (frame != null) {
                writing = true;
                String head = (frame.id() == null ? "" : "id: " + frame.id() + "\n")
                        + (frame.event() == null ? "" : "event: " + frame.event() + "\n")
                        + "data: ";
                reply.write(head, frame.data(), "\n\n", () -> {
                    writing = false;
                    writeNext();
                });
            } else if (complete) {
                reply.end();
            } else if (awaited == 0) {
                awaited = FRAMES_AT_ONCE;
                askForMore.run();
            }
        }

        private void keepAlive() {
            if (!writing) {
                reply.send(Buffer.buffer(":\n\n"));
            }
        }
    }
}
