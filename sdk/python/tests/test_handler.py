import asyncio
import json
import sys
from collections.abc import Callable
from typing import Any

import pytest
from opentelemetry import trace
from opentelemetry.sdk.trace import TracerProvider
from opentelemetry.sdk.trace.export import SimpleSpanProcessor
from opentelemetry.sdk.trace.export.in_memory_span_exporter import InMemorySpanExporter
from samples import call, delivery

from toolbus import Effect
from toolbus._handler import Handler
from toolbus._metrics import Metrics
from toolbus._orchestrator import OrchestratorError
from toolbus._records import Call
from toolbus._tool import Tool
from toolbus._worker import event_loop

TRACEPARENT = f"00-{'a' * 32}-{'b' * 16}-01"


def unexpected_claim(_: Call) -> bool:
    raise AssertionError("claimed")


def published(
    function: Callable[..., Any],
    sent: Call,
    effect: Effect = "read_only",
    claim: Callable[[Call], bool] = unexpected_claim,
    tracer: trace.Tracer | None = None,
) -> list[dict[str, Any]]:
    results = []

    def publish(_: Call, result: bytes, headers: dict[str, str]) -> bool:
        results.append(json.loads(result) | headers)
        return True

    with event_loop() as loop:
        Handler(
            tools={"tool": Tool(function, effect=effect, name="tool", description="", timeout_ms=1, approval=False)},
            is_own_version=lambda each: each.tool_version == 1,
            claim=claim,
            publish=publish,
            loop=loop,
            metrics=Metrics(),
            tracer=tracer or trace.NoOpTracer(),
        ).handle(delivery(sent, traceparent=TRACEPARENT))
    return results


def echo(text: str) -> str:
    return text


def test_any_text_comes_back() -> None:
    [result] = published(echo, call(arguments=r'{"text": "\u0000 \ud83d 🍕 \\u1234"}'))

    assert result["output"] == "\x00 \ud83d 🍕 \\u1234"
    assert result["traceparent"] == TRACEPARENT


@pytest.mark.parametrize(("version", "retryable"), [(1, False), (2, True)])
def test_an_unknown_argument_is_refused_before_the_claim(version: int, retryable: bool) -> None:
    [result] = published(echo, call(arguments='{"text": "", "new": 1}', tool_version=version), "unsafe")

    assert "'new'" in result["error"]["message"]
    assert result["error"]["retryable"] is retryable


def test_a_call_whose_claim_fails_is_neither_run_nor_answered() -> None:
    def unreachable(_: Call) -> bool:
        raise OrchestratorError("away")

    assert published(echo, call(arguments='{"text": ""}'), "unsafe", unreachable) == []


def test_a_read_only_coroutine_is_cancelled_at_its_deadline() -> None:
    cancelled = []

    async def hang() -> None:
        try:
            await asyncio.Event().wait()
        finally:
            cancelled.append(True)

    assert published(hang, call(seconds=1)) == []
    assert cancelled


def leave() -> None:
    sys.exit("password")


async def leave_async() -> None:
    sys.exit("password")


def unwritable() -> object:
    return object()


@pytest.mark.parametrize("function", [leave, leave_async, unwritable])
def test_any_other_failure_is_reported_without_internals(function: Callable[[], Any]) -> None:
    [result] = published(function, call())

    assert "internal error" in result["error"]["message"]
    assert "password" not in result["error"]["message"]


def test_a_number_that_json_lacks_is_written_as_text() -> None:
    [result] = published(lambda: {"ratio": [float("nan"), float("inf")]}, call())

    assert result["output"] == {"ratio": ["NaN", "Infinity"]}


def test_the_tool_runs_inside_a_span_of_the_callers_trace() -> None:
    spans = InMemorySpanExporter()
    provider = TracerProvider()
    provider.add_span_processor(SimpleSpanProcessor(spans))

    async def current_span() -> int:
        return trace.get_current_span().get_span_context().span_id

    [result] = published(current_span, call(), tracer=provider.get_tracer("test"))

    [span] = spans.get_finished_spans()
    assert span.name == "execute_tool tool"
    assert span.parent is not None
    assert span.parent.span_id == int("b" * 16, 16)
    assert result["traceparent"].startswith(f"00-{'a' * 32}-{result['output']:016x}-")
