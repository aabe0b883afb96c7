import threading
from collections import Counter, defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass

from toolbus._progress import PartitionProgress
from toolbus._records import Call

MAX_CALLS = 10_000
MAX_BYTES = 32 * 1024 * 1024


@dataclass(frozen=True, eq=False)
class Delivery:
    """One record on the service's topic, from being read until its offset may be committed."""

    call: Call
    partition: PartitionProgress
    offset: int
    size: int
    sent_at: float
    headers: dict[str, str]

    def finish(self) -> None:
        self.partition.finish(self.offset)


class Backlog:
    """The calls that this instance has read and not finished.

    Each tool has its own slots and queue, so a slow tool holds up no other. A second delivery of a running call
    waits for the first. It only decides: methods return what to start.
    """

    def __init__(self, slots_per_tool: int) -> None:
        self._slots = slots_per_tool
        self._waiting: defaultdict[str, deque[Delivery]] = defaultdict(deque)
        self._taken: Counter[str] = Counter()
        self._running: dict[str, Delivery] = {}
        self._duplicates: defaultdict[str, deque[Delivery]] = defaultdict(deque)
        self._bytes = 0
        self._changed = threading.Condition()
        self.size = 0
        self.closed = False

    def add(self, delivery: Delivery) -> list[Delivery]:
        with self._changed:
            self.size += 1
            self._bytes += delivery.size
            self._waiting[delivery.call.tool].append(delivery)
            return self._fill_slots(delivery.call.tool)

    def finish(self, delivery: Delivery, *, answered: bool) -> list[Delivery]:
        """Frees a slot. Unless the call is `answered` for good, a second delivery is a retry and runs."""
        with self._changed:
            key, tool = delivery.call.idempotency_key, delivery.call.tool
            del self._running[key]
            self._taken[tool] -= 1
            duplicates = self._duplicates.pop(key, deque())
            for settled in (delivery, *duplicates) if answered else (delivery,):
                settled.finish()
                self._forget(settled)
            if not answered:
                self._waiting[tool].extend(duplicates)
            self._changed.notify_all()
            return self._fill_slots(tool)

    def remove_waiting(self, which: Callable[[Delivery], bool]) -> list[Delivery]:
        """Takes out calls that have not started. Their offsets stay unfinished."""
        removed: list[Delivery] = []
        with self._changed:
            for queue in (*self._waiting.values(), *self._duplicates.values()):
                for _ in range(len(queue)):
                    delivery = queue.popleft()
                    (removed if which(delivery) else queue).append(delivery)
            for delivery in removed:
                self._forget(delivery)
        return removed

    def running(self) -> list[Delivery]:
        with self._changed:
            return list(self._running.values())

    def await_finished(self, which: Callable[[Delivery], bool], seconds: float) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: not any(map(which, self._running.values())), seconds)

    def close(self) -> None:
        """From now on nothing starts."""
        with self._changed:
            self.closed = True

    def has_room(self) -> bool:
        return not self.closed and self.size < MAX_CALLS and self._bytes < MAX_BYTES

    def _fill_slots(self, tool: str) -> list[Delivery]:
        starting = []
        waiting = self._waiting[tool]
        while waiting and not self.closed and self._taken[tool] < self._slots:
            delivery = waiting.popleft()
            key = delivery.call.idempotency_key
            if self._running.setdefault(key, delivery) is delivery:
                self._taken[tool] += 1
                starting.append(delivery)
            else:
                self._duplicates[key].append(delivery)
        if not waiting and not self._taken[tool]:
            del self._waiting[tool], self._taken[tool]
        return starting

    def _forget(self, delivery: Delivery) -> None:
        self.size -= 1
        self._bytes -= delivery.size
