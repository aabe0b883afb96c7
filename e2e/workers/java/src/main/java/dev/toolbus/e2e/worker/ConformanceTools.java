package dev.toolbus.e2e.worker;

import static dev.toolbus.sdk.Effect.IDEMPOTENT;
import static dev.toolbus.sdk.Effect.READ_ONLY;
import static dev.toolbus.sdk.Effect.UNSAFE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.toolbus.sdk.CallContext;
import dev.toolbus.sdk.Tool;
import dev.toolbus.sdk.ToolException;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Tools that show how often they ran, in the file that {@code CONFORMANCE_JOURNAL} names. With {@code hold}, a call goes
 * on running until the file {@code <journal>.<label>} exists. Their twins are in ../python.
 */
public class ConformanceTools {
    public enum Failure {
        TOLD,
        RETRYABLE,
        CRASH
    }

    public record Echo(String text, BigInteger number, Optional<String> user, String team, Instant deadline) {}

    private final Path journal;

    ConformanceTools(@ConfigProperty(name = "conformance.journal") Path journal) {
        this.journal = journal;
    }

    @Tool(description = "Appends the label to the journal.", effect = UNSAFE, timeoutMs = 60_000)
    public String appendLine(String label, Optional<Boolean> hold) throws IOException, InterruptedException {
        return append(label, label, hold);
    }

    @Tool(
            description = "Appends the label and the idempotency key to the journal.",
            effect = IDEMPOTENT,
            timeoutMs = 60_000)
    public String appendKey(CallContext call, String label, Optional<Boolean> hold)
            throws IOException, InterruptedException {
        return append(label + " " + call.idempotencyKey(), label, hold);
    }

    @Tool(description = "Sleeps.", effect = READ_ONLY, timeoutMs = 900_000)
    public long sleep(long millis) throws InterruptedException {
        Thread.sleep(millis);
        return millis;
    }

    @Tool(description = "Gives back its arguments and context.", effect = READ_ONLY)
    public Uni<Echo> echo(CallContext call, String text, BigInteger number) {
        if (!VertxContext.isOnDuplicatedContext()) {
            throw new ToolException("Hibernate Reactive could not run here.");
        }
        return Uni.createFrom().item(new Echo(text, number, call.user(), call.team(), call.deadline()));
    }

    @Tool(description = "Gives text of this length.", effect = READ_ONLY)
    public String fill(int length) {
        return "x".repeat(length);
    }

    @Tool(description = "Fails.", effect = READ_ONLY)
    public void fail(Failure how) {
        throw switch (how) {
            case TOLD -> new ToolException("Out of stock.");
            case RETRYABLE -> ToolException.retryable("Out of stock.", new IOException("supplier away"));
            case CRASH -> new IllegalStateException("internal detail");
        };
    }

    private String append(String line, String label, Optional<Boolean> hold) throws IOException, InterruptedException {
        Files.writeString(journal, line + "\n", CREATE, APPEND);
        while (hold.orElse(false) && !Files.exists(Path.of(journal + "." + label))) {
            Thread.sleep(20);
        }
        return label;
    }
}
