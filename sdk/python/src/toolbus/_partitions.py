import logging
from collections.abc import Callable

from confluent_kafka import Consumer, KafkaError, KafkaException, TopicPartition

from toolbus._backlog import Backlog, Delivery
from toolbus._progress import PartitionProgress

_log = logging.getLogger("toolbus")
# Nothing is fetched meanwhile, so this is short. A call that outlasts it is delivered to the next owner too.
_HANDOVER_SECONDS = 2


class Partitions:
    """The partitions that this instance owns, and their commits. Only the polling thread calls it."""

    def __init__(self, backlog: Backlog) -> None:
        self._backlog = backlog
        self._committed: dict[int, tuple[int, str]] = {}
        self._topic = ""
        self.owned: dict[int, PartitionProgress] = {}
        self.member = False

    def subscribe(self, consumer: Consumer, topic: str) -> None:
        self._topic = topic
        consumer.subscribe([topic], on_assign=self._assigned, on_revoke=self._revoked, on_lost=self._lost)

    def commit(self, consumer: Consumer, *, wait: bool) -> None:
        offsets = [
            TopicPartition(self._topic, number, position[0], position[1])
            for number, progress in self.owned.items()
            if (position := progress.position()) and position != self._committed.get(number)
        ]
        try:
            if offsets and wait:
                consumer.commit(offsets=offsets, asynchronous=False)
            elif offsets:
                consumer.commit(offsets=offsets, asynchronous=True)
        except KafkaException as error:
            _log.warning("Could not commit offsets, so the latest calls will be delivered again: %s", error)

    def on_commit(self, error: KafkaError | None, partitions: list[TopicPartition]) -> None:
        for each in partitions:
            if error is None and each.error is None:
                self._committed[each.partition] = (each.offset, each.metadata or "")

    def _assigned(self, consumer: Consumer, partitions: list[TopicPartition]) -> None:
        try:
            inherited = consumer.committed(partitions, timeout=3) if partitions else []
        except KafkaException as error:
            _log.warning("Could not read which calls are done, so some may run again: %s", error)
            inherited = partitions
        for each in inherited:
            self.owned[each.partition] = PartitionProgress(each.metadata or "")
            self._committed.pop(each.partition, None)
        self.member = True
        _log.info("Consuming calls from %d partitions", len(self.owned))

    def _revoked(self, consumer: Consumer, partitions: list[TopicPartition]) -> None:
        moving = self._from(partitions)
        self._backlog.remove_waiting(moving)
        self._backlog.await_finished(moving, _HANDOVER_SECONDS)
        self.commit(consumer, wait=True)
        self._forget(partitions)

    def _lost(self, _: Consumer, partitions: list[TopicPartition]) -> None:
        self.member = False
        self._backlog.remove_waiting(self._from(partitions))
        self._forget(partitions)

    def _from(self, partitions: list[TopicPartition]) -> Callable[[Delivery], bool]:
        progress = {self.owned.get(each.partition) for each in partitions}
        return lambda delivery: delivery.partition in progress

    def _forget(self, partitions: list[TopicPartition]) -> None:
        for each in partitions:
            self.owned.pop(each.partition, None)
