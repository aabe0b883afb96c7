import logging
import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from confluent_kafka import KafkaException

from toolbus._settings import SettingsError

Client = TypeVar("Client")
_log = logging.getLogger("toolbus.kafka")


def open_client(create: Callable[[dict[str, Any]], Client], settings: Mapping[str, Any]) -> Client:
    """Skips settings that librdkafka does not know, since variables such as KAFKA_HOME are not meant for it.

    An unknown security setting is an error: the connection would not be protected as its author believes.
    """
    known = {"logger": _log, "reconnect.backoff.max.ms": 1000, "enable.metrics.push": False, **settings}
    while True:
        try:
            return create(dict(known))
        except KafkaException as error:
            reason = error.args[0].str()
            unknown = re.search(r'No such configuration property: "(.*?)"', reason)
            if not unknown or unknown[1] not in known or unknown[1].startswith(("ssl.", "sasl.", "security.")):
                raise SettingsError(f"A Kafka setting is wrong: {reason}. Use librdkafka's names.") from None
            _log.info("Ignored '%s', which is not a librdkafka setting", unknown[1])
            del known[unknown[1]]
