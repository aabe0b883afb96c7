import json
import logging
import threading
import time
from collections.abc import Callable, Mapping
from typing import Any

from confluent_kafka import Consumer, KafkaException, Message

from toolbus._backlog import Backlog, Delivery
from toolbus._kafka import open_client
from toolbus._metrics import Metrics
from toolbus._partitions import Partitions
from toolbus._records import Call

_log = logging.getLogger("toolbus")
_DEFAULTS = {
    "session.timeout.ms": 6000,
    "heartbeat.interval.ms": 1000,
    "queued.max.messages.kbytes": 8192,
    "fetch.queue.backoff.ms": 50,
    "topic.metadata.refresh.interval.ms": 10_000,
    "statistics.interval.ms": 1000,
}
_REJOIN_SECONDS = 60
_REQUIRED = {
    "enable.auto.commit": False,
    "auto.offset.reset": "earliest",
    "partition.assignment.strategy": "cooperative-sticky",
}


class CallConsumer:
    """Moves calls from the service's topic through the backlog to a thread each.

    With a full backlog it pauses the partitions and goes on polling, so the instance stays in its group however long
    a tool runs.
    """

    def __init__(
        self, group: str, kafka: Mapping[str, Any], slots: int, handle: Callable[[Delivery], bool], metrics: Metrics
    ) -> None:
        self._backlog = Backlog(slots)
        self._settings = {**_DEFAULTS, **kafka, **_REQUIRED, "group.id": group}
        self._handle = handle
        self._metrics = metrics
        self._topic = ""
        self._last_in_group = 0.0
        self._next_upkeep = 0.0
        self._open()
        metrics.backlog.set_function(lambda: self._backlog.size)

    def subscribe(self, topic: str) -> None:
        self._topic = topic
        self._last_in_group = time.monotonic()
        self._partitions.subscribe(self._consumer, topic)

    def poll(self) -> None:
        if not self._backlog.has_room():
            self._consumer.pause(self._consumer.assignment())
            self._paused = True
        elif self._paused:
            self._consumer.resume(self._consumer.assignment())
            self._paused = False
        if (message := self._consumer.poll(0.1)) is not None:
            self._admit(message)
        if time.monotonic() >= self._next_upkeep:
            self._next_upkeep = time.monotonic() + 1
            self._upkeep()

    def drain(self, seconds: float) -> None:
        """Starts no more calls, waits for those that are running, and commits. The rest stay in the topic."""
        self._backlog.close()
        _log.info("Stopping after %d running calls", len(self._backlog.running()))
        end = time.monotonic() + seconds
        while self._backlog.running() and time.monotonic() < end:
            self.poll()
        if left := self._backlog.running():
            _log.warning("Still running after TOOLBUS_DRAIN_TIMEOUT: %s", [delivery.call for delivery in left])
        self._partitions.commit(self._consumer, wait=True)
        self._consumer.close()

    def why_not_ready(self) -> str | None:
        if self._backlog.closed:
            return "stopping"
        if not self._partitions.member:
            return "waiting to join the Kafka consumer group"
        return None if self._connected else "no connection to Kafka"

    def _open(self) -> None:
        self._partitions = Partitions(self._backlog)
        callbacks = {"on_commit": self._partitions.on_commit, "stats_cb": self._note_connections}
        self._consumer = open_client(Consumer, {**self._settings, **callbacks})
        self._paused = False
        self._connected = True

    def _replace_if_stuck(self) -> None:
        """After a broker's restart, librdkafka can wait for a coordinator for ever. A new client finds it."""
        if self._partitions.member or self._backlog.closed or not self._topic:
            self._last_in_group = time.monotonic()
        elif time.monotonic() - self._last_in_group >= _REJOIN_SECONDS:
            _log.warning("Outside the Kafka consumer group for %d s, so trying a new client", _REJOIN_SECONDS)
            # It owns no partition. Closing waits for the coordinator too, so it must not hold up the polling.
            threading.Thread(target=self._consumer.close, name="toolbus-close", daemon=True).start()
            self._open()
            self.subscribe(self._topic)

    def _admit(self, message: Message) -> None:
        if error := message.error():
            if error.fatal():
                raise KafkaException(error)
            _log.warning("Kafka: %s", error.str())
            return
        number, offset = message.partition() or 0, message.offset() or 0
        progress = self._partitions.owned.get(number)
        if progress is None or not progress.begin(offset):
            return
        if (call := Call.read(message.value())) is None:
            _log.warning("Skipped offset %d of partition %d: it is not a call", offset, number)
            self._metrics.dropped("unreadable")
            progress.finish(offset)
            return
        sent_at = message.timestamp()[1] / 1000
        self._start(self._backlog.add(Delivery(call, progress, offset, len(message), sent_at, _headers(message))))

    def _start(self, deliveries: list[Delivery]) -> None:
        # Daemons, so that a tool that never returns cannot keep the process alive after the drain.
        for delivery in deliveries:
            threading.Thread(target=self._run, args=(delivery,), name="toolbus-call", daemon=True).start()

    def _run(self, delivery: Delivery) -> None:
        answered = False
        try:
            answered = self._handle(delivery)
        finally:
            self._start(self._backlog.finish(delivery, answered=answered))

    def _upkeep(self) -> None:
        for expired in self._backlog.remove_waiting(lambda delivery: delivery.call.seconds_left() <= 0):
            self._metrics.dropped("expired")
            expired.finish()
        self._partitions.commit(self._consumer, wait=False)
        self._replace_if_stuck()

    def _note_connections(self, statistics: str) -> None:
        self._connected = any(broker["state"] == "UP" for broker in json.loads(statistics)["brokers"].values())


def _headers(message: Message) -> dict[str, str]:
    try:
        headers = dict(message.headers() or [])
    except (SystemError, UnicodeError):  # A header's name is not UTF-8.
        return {}
    return {name: value.decode(errors="replace") for name, value in headers.items() if isinstance(value, bytes)}
