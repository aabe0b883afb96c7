import asyncio
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager

from opentelemetry import trace

from toolbus._consumer import CallConsumer
from toolbus._handler import Handler
from toolbus._metrics import Metrics
from toolbus._orchestrator import Orchestrator
from toolbus._probes import serve_probes
from toolbus._registration import Registration
from toolbus._results import ResultPublisher
from toolbus._settings import Settings
from toolbus._tool import Tool


def serve(settings: Settings, tools: Mapping[str, Tool]) -> None:
    """The life of an instance: register, then consume; on a signal drain, then leave."""
    with ExitStack() as on_exit:
        stopping = on_exit.enter_context(_stop_signals())
        orchestrator = Orchestrator(settings.urls, settings.token)
        registration = Registration(orchestrator, settings, tools)
        metrics = Metrics()
        results = ResultPublisher(settings.kafka)
        on_exit.callback(results.close)
        handler = Handler(
            tools=tools,
            is_own_version=registration.matches,
            claim=orchestrator.claim,
            publish=results.publish,
            loop=on_exit.enter_context(event_loop()),
            metrics=metrics,
            tracer=trace.get_tracer("toolbus"),
        )
        group = f"toolbus.calls.{settings.service}"
        consumer = CallConsumer(group, settings.kafka, settings.concurrency, handler.handle, metrics)

        def why_not_ready() -> str | None:
            return consumer.why_not_ready() if registration.topic else registration.problem

        if settings.http_address:
            probes = on_exit.enter_context(serve_probes(settings.http_address, why_not_ready, metrics.registry))
            on_exit.callback(probes.shutdown)
        registration.start()
        on_exit.callback(registration.leave)
        on_exit.callback(consumer.drain, settings.drain_seconds)

        # An instance whose definition is refused must take no call from those that were accepted.
        while not registration.topic and not stopping():
            time.sleep(0.05)
        if registration.topic:
            consumer.subscribe(registration.topic)
        while not stopping():
            consumer.poll()


@contextmanager
def event_loop() -> Iterator[asyncio.AbstractEventLoop]:
    """On a thread of its own, so that an async tool that blocks cannot stop the polling."""
    loop = asyncio.new_event_loop()

    def run() -> None:
        loop.run_forever()
        loop.close()

    threading.Thread(target=run, name="toolbus-async", daemon=True).start()
    try:
        yield loop
    finally:
        loop.call_soon_threadsafe(loop.stop)


@contextmanager
def _stop_signals() -> Iterator[Callable[[], bool]]:
    """A second Ctrl-C ends the process at once."""
    received: list[int] = []

    def note(number: int, _: object) -> None:
        received.append(number)
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    on_main_thread = threading.current_thread() is threading.main_thread()
    earlier = {number: signal.signal(number, note) for number in (signal.SIGINT, signal.SIGTERM) if on_main_thread}
    try:
        yield lambda: bool(received)
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
