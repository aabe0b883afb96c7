import logging
import threading
import time
from collections.abc import Mapping
from queue import SimpleQueue
from typing import Any

from confluent_kafka import KafkaException, Producer

from toolbus._kafka import open_client
from toolbus._records import MAX_RESULT_BYTES, Call

_log = logging.getLogger("toolbus")
_DEFAULTS = {
    "acks": "all",
    "linger.ms": 0,
    "message.max.bytes": 2 * MAX_RESULT_BYTES,
    "message.timeout.ms": 30_000,
    "partitioner": "murmur2_random",
    "allow.auto.create.topics": False,
}


class ResultPublisher:
    def __init__(self, kafka: Mapping[str, Any]) -> None:
        self._producer = open_client(Producer, _DEFAULTS | dict(kafka))
        self._closed = False
        self._thread = threading.Thread(target=self._take_acknowledgements, name="toolbus-results", daemon=True)
        self._thread.start()

    def publish(self, call: Call, result: bytes, headers: dict[str, str]) -> bool:
        """Blocks until the broker has the result, or the deadline has passed and nobody waits for it."""
        outcome: SimpleQueue[object] = SimpleQueue()
        while True:
            try:
                self._producer.produce(
                    call.reply_topic,
                    key=call.run_id,
                    value=result,
                    headers=list(headers.items()),
                    on_delivery=lambda error, _: outcome.put(error),
                )
            except (KafkaException, BufferError) as error:
                outcome.put(error)
            if (failure := outcome.get()) is None:
                return True
            _log.warning("Could not send the result of %s: %s", call, failure)
            if call.seconds_left() <= 0:
                return False
            time.sleep(1)

    def close(self) -> None:
        self._closed = True
        self._thread.join()

    def _take_acknowledgements(self) -> None:
        while not self._closed:
            self._producer.poll(0.2)
