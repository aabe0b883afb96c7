from itertools import count

from samples import call, delivery

from toolbus._backlog import MAX_CALLS, Backlog, Delivery
from toolbus._progress import PartitionProgress


class TestBacklog:
    def setup_method(self) -> None:
        self.backlog = Backlog(slots_per_tool=2)
        self.partition = PartitionProgress()
        self.offsets = count()

    def next(self, tool: str, key: str) -> Delivery:
        return delivery(call(tool, idempotency_key=key), self.partition, next(self.offsets))

    def test_a_tool_without_free_slots_holds_up_no_other(self) -> None:
        first, second, third, fast = (
            self.next("slow", "a"),
            self.next("slow", "b"),
            self.next("slow", "c"),
            self.next("fast", "d"),
        )

        assert [self.backlog.add(each) for each in (first, second, third, fast)] == [[first], [second], [], [fast]]
        assert self.backlog.finish(first, answered=True) == [third]

    def test_a_duplicate_of_a_running_call_ends_with_it(self) -> None:
        [original] = self.backlog.add(self.next("tool", "a"))
        assert self.backlog.add(self.next("tool", "a")) == []

        assert self.backlog.finish(original, answered=True) == []
        assert (self.partition.position(), self.backlog.size) == ((2, ""), 0)

    def test_a_retry_that_overtakes_the_acknowledgement_still_runs(self) -> None:
        [original] = self.backlog.add(self.next("tool", "a"))
        retry = self.next("tool", "a")
        self.backlog.add(retry)

        assert self.backlog.finish(original, answered=False) == [retry]
        assert self.partition.position() == (1, "")

    def test_once_closed_it_starts_nothing(self) -> None:
        first, *_ = (started for key in "abc" for started in self.backlog.add(self.next("tool", key)))
        self.backlog.close()

        assert self.backlog.finish(first, answered=True) == []

    def test_has_no_room_at_its_limit_until_calls_leave(self) -> None:
        for number in range(MAX_CALLS):
            self.backlog.add(self.next("tool", str(number)))
        assert not self.backlog.has_room()

        assert len(self.backlog.remove_waiting(lambda _: True)) == MAX_CALLS - 2
        assert self.backlog.has_room()
        assert self.partition.position() == (0, "")
