from typing import Literal, get_args

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector

Drop = Literal["expired", "unreadable", "claim_denied", "claim_failed", "undeliverable"]
_BUCKETS = (0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120, 600)


class Metrics:
    """The Java SDK's series. Every label is a registered tool's name or a constant, never text from a call."""

    def __init__(self) -> None:
        self.registry = CollectorRegistry()
        ProcessCollector(registry=self.registry)
        self.backlog = Gauge("toolbus_worker_backlog", "Calls read and not finished", registry=self.registry)
        self._durations = Histogram(
            "gen_ai_client_operation_duration_seconds",
            "From a call's start to its result",
            ["gen_ai_operation_name", "gen_ai_tool_name", "error_type"],
            buckets=_BUCKETS,
            registry=self.registry,
        )
        self._waits = Histogram(
            "toolbus_worker_queue_wait_seconds",
            "From a call's publication to its start",
            ["gen_ai_tool_name"],
            buckets=_BUCKETS,
            registry=self.registry,
        )
        self._drops = Counter(
            "toolbus_worker_dropped", "Deliveries without a result", ["reason"], registry=self.registry
        )
        for reason in get_args(Drop):
            self._drops.labels(reason)

    def waited(self, tool: str, seconds: float) -> None:
        self._waits.labels(tool).observe(max(0, seconds))

    def handled(self, tool: str, error_type: str, seconds: float) -> None:
        self._durations.labels("execute_tool", tool, error_type).observe(seconds)

    def dropped(self, reason: Drop) -> None:
        self._drops.labels(reason).inc()
