package dev.toolbus.agent.model;

import dev.toolbus.agent.model.chatcompletions.ChatCompletions;
import io.vertx.core.Context;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.function.Supplier;

/** Chat Completions, noting the name of each costly method that runs on an event loop. */
record WatchedProtocol(Set<String> onEventLoop) implements ModelProtocol {
    private static final ModelProtocol REAL = new ChatCompletions();
    private static final Set<String> COSTLY = Set.of("tokens", "write", "adaptTo", "finish");

    @Override
    public Protocol protocol() {
        return REAL.protocol();
    }

    @Override
    public Supplier<Codec> codecsFor(Model model) {
        Supplier<Codec> codecs = REAL.codecsFor(model);
        return () -> watched(Codec.class, codecs.get());
    }

    private <T> T watched(Class<T> type, T real) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    boolean largeEvent = method.getName().equals("feed")
                            && ((ResponseReader) real).backlog() > LargeBodies.THRESHOLD;
                    if (Context.isOnEventLoopThread() && (largeEvent || COSTLY.contains(method.getName()))) {
                        onEventLoop.add(method.getName());
                    }
                    Object result = method.invoke(real, arguments);
                    return result instanceof ResponseReader reader ? watched(ResponseReader.class, reader) : result;
                }));
    }
}
