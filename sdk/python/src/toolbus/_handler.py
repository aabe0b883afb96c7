import asyncio
import inspect
import logging
import time
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from opentelemetry import trace
from opentelemetry.trace.propagation.tracecontext import TraceContextTextMapPropagator

from toolbus._api import ToolError
from toolbus._backlog import Delivery
from toolbus._metrics import Drop, Metrics
from toolbus._orchestrator import OrchestratorError
from toolbus._records import MAX_RESULT_BYTES, Call
from toolbus._tool import Tool

_log = logging.getLogger("toolbus")
_w3c = TraceContextTextMapPropagator()


class _Answer(NamedTuple):
    result: bytes
    error_type: str = ""
    retryable: bool = False


@dataclass(frozen=True, kw_only=True)
class Handler:
    """Takes one call that has a slot through binding, the claim, the tool and its result, on the calling thread."""

    tools: Mapping[str, Tool]
    is_own_version: Callable[[Call], bool]
    claim: Callable[[Call], bool]
    publish: Callable[[Call, bytes, dict[str, str]], bool]
    loop: asyncio.AbstractEventLoop
    metrics: Metrics
    tracer: trace.Tracer

    def handle(self, delivery: Delivery) -> bool:
        """Returns once the offset may pass, and says whether the call has its final result."""
        call = delivery.call
        if call.seconds_left() <= 0:
            self.metrics.dropped("expired")
            return False
        label = call.tool if call.tool in self.tools else "unknown"
        self.metrics.waited(label, time.time() - delivery.sent_at)
        started = time.monotonic()
        # With tracing off the call's own header goes back, so that the run's trace stays whole.
        headers = {name: value for name, value in delivery.headers.items() if name == "traceparent"}
        with self.tracer.start_as_current_span(
            f"execute_tool {label}",
            context=_w3c.extract(delivery.headers),
            kind=trace.SpanKind.CONSUMER,
            attributes={
                "gen_ai.operation.name": "execute_tool",
                "gen_ai.tool.name": label,
                "gen_ai.tool.call.id": call.tool_call_id,
                "toolbus.run.id": call.run_id,
            },
        ) as span:
            _w3c.inject(headers)
            outcome = self._outcome(call)
            if error_type := outcome if isinstance(outcome, str) else outcome.error_type:
                span.set_attribute("error.type", error_type)
                span.set_status(trace.StatusCode.ERROR)
        if isinstance(outcome, str):
            self.metrics.dropped(outcome)
            return False
        self.metrics.handled(label, error_type, time.monotonic() - started)
        if not self.publish(call, outcome.result, headers):
            self.metrics.dropped("undeliverable")
        return not outcome.retryable

    def _outcome(self, call: Call) -> _Answer | Drop:
        try:
            outcome = self._attempt(call)
        except ToolError as error:
            if error.retryable and error.__cause__:
                _log.warning("Tool %s failed in %s, because of %r", call.tool, call, error.__cause__)
            outcome = _Answer(call.failure(str(error), retryable=error.retryable), "tool_error", error.retryable)
        except BaseException as error:  # Even sys.exit() in a tool ends only its call.
            if call.seconds_left() <= 0:
                _log.warning("%s ended past its deadline with %s", call, type(error).__name__)
                return "expired"
            _log.exception("Tool %s failed in %s", call.tool, call)
            message = (
                f"The tool failed with an internal error. Its owners can find it in their log under run {call.run_id}."
            )
            outcome = _Answer(call.failure(message), "internal_error")
        if isinstance(outcome, _Answer) and len(outcome.result) > MAX_RESULT_BYTES:
            size = f"{len(outcome.result)} bytes, over the limit of 1 MiB"
            return _Answer(
                call.failure(f"The tool ran, but its result is {size}. Ask for less at a time."), "oversized"
            )
        return outcome

    def _attempt(self, call: Call) -> _Answer | Drop:
        try:
            if call.tool not in self.tools:
                raise ToolError(f"This instance of the service has no tool '{call.tool}'.", retryable=True)
            tool = self.tools[call.tool]
            invoke = tool.bind(call.arguments, call.context())
        except ToolError as error:
            # During a rolling update, an instance of the other release may understand what this one does not.
            retryable = error.retryable or not self.is_own_version(call)
            return _Answer(call.failure(str(error), retryable=retryable), "refused", retryable)
        if "unsafe" in (tool.effect, call.effect):
            try:
                if not self.claim(call):
                    return "claim_denied"
            except OrchestratorError as error:
                # No answer is sent: another delivery may hold the claim, and a failure would belie its effect.
                _log.warning("Did not run %s, because its claim failed: %s", call, error)
                return "claim_failed"
        output = invoke()
        if inspect.isawaitable(output):
            # Only a read-only call is cancelled at its deadline: any other might be left half done.
            timeout = call.seconds_left() + 0.1 if tool.effect == "read_only" else None
            output = asyncio.run_coroutine_threadsafe(_finish(output, timeout), self.loop).result()
        return _Answer(call.success(output))


async def _finish(work: Awaitable[Any], timeout: float | None) -> Any:
    async def contained() -> Any:
        try:
            return await work
        except (SystemExit, KeyboardInterrupt) as stop:
            # Out of a task, these two would end the event loop that every async tool shares.
            raise RuntimeError("The tool tried to end the process") from stop

    return await asyncio.wait_for(contained(), timeout)
