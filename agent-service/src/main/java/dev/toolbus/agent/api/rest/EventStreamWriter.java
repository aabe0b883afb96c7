package dev.toolbus.agent.api.rest;

import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerResponse;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.Provider;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.concurrent.Flow;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveResourceInfo;
import org.jboss.resteasy.reactive.server.spi.ServerMessageBodyWriter;
import org.jboss.resteasy.reactive.server.spi.ServerRequestContext;

/** Writes events no faster than the client reads them, with comments in between that keep proxies from hanging up. */
@Provider
@Produces(MediaType.SERVER_SENT_EVENTS)
public class EventStreamWriter implements ServerMessageBodyWriter<EventStream> {
    private static final long KEEP_ALIVE_MS = 5000;
    private static final int FRAMES_AT_ONCE = 32;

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
        HttpServerResponse response =
                ((ResteasyReactiveRequestContext) request).serverRequest().unwrap(HttpServerResponse.class);
        Context context = Vertx.currentContext();
        response.setChunked(true).write(":\n\n");
        stream.frames().subscribe(new Connection(context, response));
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
        private final HttpServerResponse response;
        private Runnable askForMore = () -> {};
        private long keepAlive;
        private int awaited;

        Connection(Context context, HttpServerResponse response) {
            this.context = context;
            this.response = response;
        }

        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            context.runOnContext(ignored -> {
                if (response.closed()) {
                    subscription.cancel();
                    return;
                }
                askForMore = () -> {
                    if (awaited == 0 && !response.writeQueueFull()) {
                        awaited = FRAMES_AT_ONCE;
                        subscription.request(FRAMES_AT_ONCE);
                    }
                };
                keepAlive = context.owner().setPeriodic(KEEP_ALIVE_MS, timer -> {
                    if (!response.writeQueueFull()) {
                        response.write(":\n\n");
                    }
                });
                response.drainHandler(drained -> askForMore.run()).closeHandler(closed -> {
                    context.owner().cancelTimer(keepAlive);
                    subscription.cancel();
                });
                askForMore.run();
            });
        }

        @Override
        public void onNext(EventStream.Frame frame) {
            context.runOnContext(ignored -> {
                if (!response.closed()) {
                    response.write((frame.id() == null ? "" : "id: " + frame.id() + "\n")
                            + (frame.event() == null ? "" : "event: " + frame.event() + "\n")
                            + "data: " + frame.data() + "\n\n");
                    awaited--;
                    askForMore.run();
                }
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
                context.owner().cancelTimer(keepAlive);
                if (!response.closed()) {
                    response.end();
                }
            });
        }
    }
}
