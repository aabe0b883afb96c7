import threading
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from toolbus import _consumer


class World:
    """A consumer on clients that do nothing by themselves, and a clock that the test sets."""

    def __init__(self, monkeypatch: pytest.MonkeyPatch) -> None:
        self.now = 0.0
        self.clients: list[Mock] = []
        self.closed = threading.Event()
        monkeypatch.setattr(_consumer, "Consumer", self.open)
        monkeypatch.setattr(_consumer, "time", SimpleNamespace(monotonic=lambda: self.now))
        self.consumer = _consumer.CallConsumer("group", {}, 1, lambda _: True, Mock())

    def open(self, _: object) -> Mock:
        self.clients.append(Mock(poll=Mock(return_value=None), close=self.closed.set))
        return self.clients[-1]

    def poll_at(self, seconds: float) -> None:
        self.now = seconds
        self.consumer.poll()

    def tell(self, callback: str) -> None:
        self.clients[-1].subscribe.call_args.kwargs[callback](self.clients[-1], [])


def test_a_client_that_stays_outside_its_group_is_replaced(monkeypatch: pytest.MonkeyPatch) -> None:
    world = World(monkeypatch)
    world.consumer.subscribe("calls")
    world.tell("on_assign")
    world.poll_at(1000)
    world.tell("on_lost")

    world.poll_at(1059)
    assert len(world.clients) == 1
    world.poll_at(1060)
    world.tell("on_assign")
    world.poll_at(2000)

    assert [client.subscribe.call_args.args for client in world.clients] == [(["calls"],), (["calls"],)]
    assert world.closed.wait(60)
    assert world.consumer.why_not_ready() is None


def test_one_that_has_no_topic_yet_is_kept(monkeypatch: pytest.MonkeyPatch) -> None:
    world = World(monkeypatch)
    world.poll_at(1000)

    assert len(world.clients) == 1
