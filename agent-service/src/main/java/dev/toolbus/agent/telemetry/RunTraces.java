package dev.toolbus.agent.telemetry;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.model.Model;
import dev.toolbus.agent.model.Models;
import dev.toolbus.protocol.Topics;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import jakarta.inject.Singleton;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/**
 * A run's trace: its span, and below it one for each model request and each call. A run outlives any process, so no span
 * is kept open. Whichever replica needs one makes it again from the journal, with the same {@link SpanIds}, and only
 * the replica that stores its end ends it, which is what exports it.
 */
@Singleton
public class RunTraces {
    private static final String RUN_ID = "toolbus.run.id";
    private static final String MODEL_NAME = "toolbus.model";

    private final Tracer tracer;
    private final Models models;
    private final boolean off;

    RunTraces(OpenTelemetry telemetry, Models models, @ConfigProperty(name = "quarkus.otel.sdk.disabled") boolean off) {
        this.tracer = telemetry.getTracer("dev.toolbus.agent");
        this.models = models;
        this.off = off;
    }

    /** For whoever answers the call. With tracing off, the client's own context is passed on. */
    public @Nullable String traceParent(RunState run, Call call) {
        if (off) {
            return run.start().traceParent();
        }
        SpanContext span = callSpan(run, call, run.acceptedAt()).getSpanContext();
        return String.join(
                "-",
                "00",
                span.getTraceId(),
                span.getSpanId(),
                span.getTraceFlags().asHex());
    }

    /** There is no reply if the request failed. */
    public void modelAnswered(RunState run, String model, @Nullable Reply reply, long askedAt, long answeredAt) {
        if (off) {
            return;
        }
        Optional<Model> known = models.find(model);
        Span span = below(run, Outcomes.CHAT + " " + known.map(Model::model).orElse(model), askedAt)
                .setSpanKind(SpanKind.CLIENT)
                .setAttribute(Outcomes.OPERATION, Outcomes.CHAT)
                .setAttribute(MODEL_NAME, model)
                .setAllAttributes(known.map(ModelAttributes::ofRequest).orElse(Attributes.empty()))
                .startSpan();
        if (reply != null) {
            tokens(span, reply.tokens().input(), reply.tokens().output());
        }
        end(span, reply == null ? Outcomes.MODEL_ERROR : null, answeredAt);
    }

    public void callEnded(RunState run, Call call, Call.Ended ended) {
        if (off) {
            return;
        }
        String status = ended.status().label();
        Span span = callSpan(run, call, Objects.requireNonNullElse(call.sentAt(), ended.at()))
                .setAttribute("toolbus.call.status", status);
        end(span, ended.status().isError() ? status : null, ended.at());
    }

    public void runEnded(RunState run, Ending ending, long at) {
        if (off) {
            return;
        }
        Span span = runSpan(run)
                .setAttribute("toolbus.team", run.start().team())
                .setAttribute(
                        "gen_ai.conversation.id", run.start().conversationId().toString())
                .setAttribute("toolbus.run.status", ending.status().label())
                .setAttribute("toolbus.run.exit_reason", Outcomes.exitReason(ending));
        if (run.start().directCall() == null) {
            span.setAttribute(MODEL_NAME, run.plan().model());
            models.find(run.plan().model()).map(ModelAttributes::of).ifPresent(span::setAllAttributes);
        }
        tokens(span, run.usage().inputTokens(), run.usage().outputTokens());
        end(span, ending.status() == RunStatus.FAILED ? ending.status().label() : null, at);
    }

    private Span runSpan(RunState run) {
        RunStart start = run.start();
        boolean direct = start.directCall() != null;
        SpanBuilder span = tracer.spanBuilder(
                        direct ? "direct_call" : "invoke_agent " + run.plan().agent())
                .setParent(context(start.traceParent()))
                .setSpanKind(start.parent() == null ? SpanKind.SERVER : SpanKind.INTERNAL)
                .setStartTimestamp(run.acceptedAt(), MILLISECONDS)
                .setAttribute(RUN_ID, start.id().toString());
        if (!direct) {
            span.setAttribute(Outcomes.OPERATION, "invoke_agent")
                    .setAttribute("gen_ai.agent.name", run.plan().agent());
        }
        return SpanIds.start(span, start.id().toString());
    }

    /** The name of a tool that does not exist is the model's text, and is left out. */
    private Span callSpan(RunState run, Call call, long from) {
        String tool = call.tool() == null ? "(unknown)" : call.name();
        String service = call.service();
        SpanBuilder span = below(run, "call " + (service == null ? tool : service + "/" + tool), from)
                .setSpanKind(service == null || call.sentAt() == null ? SpanKind.INTERNAL : SpanKind.PRODUCER)
                .setAttribute("gen_ai.tool.name", tool)
                .setAttribute("gen_ai.tool.call.id", call.id());
        if (service != null) {
            span.setAttribute("messaging.system", "kafka")
                    .setAttribute("messaging.destination.name", Topics.calls(service));
        }
        return SpanIds.start(span, run.start().id() + ":" + call.id());
    }

    private SpanBuilder below(RunState run, String name, long from) {
        return tracer.spanBuilder(name)
                .setParent(Context.root().with(runSpan(run)))
                .setStartTimestamp(from, MILLISECONDS)
                .setAttribute(RUN_ID, run.start().id().toString());
    }

    /** The form was checked when the run was accepted. */
    private static Context context(@Nullable String traceParent) {
        if (traceParent == null) {
            return Context.root();
        }
        String[] parts = traceParent.split("-", -1);
        return Context.root()
                .with(Span.wrap(SpanContext.createFromRemoteParent(
                        parts[1], parts[2], TraceFlags.fromHex(parts[3], 0), TraceState.getDefault())));
    }

    private static void tokens(Span span, long input, long output) {
        span.setAttribute("gen_ai.usage.input_tokens", input).setAttribute("gen_ai.usage.output_tokens", output);
    }

    private static void end(Span span, @Nullable String errorType, long at) {
        if (errorType != null) {
            span.setAttribute(Outcomes.ERROR_TYPE, errorType).setStatus(StatusCode.ERROR);
        }
        span.end(at, MILLISECONDS);
    }
}
