from datetime import datetime, timedelta, timezone
from typing import Any

from toolbus._backlog import Delivery
from toolbus._progress import PartitionProgress
from toolbus._records import Call, encode


def call(tool: str = "tool", arguments: str = "{}", *, seconds: float = 60, **fields: Any) -> Call:
    record = {
        "run_id": "run",
        "tool_call_id": "id",
        "tool": tool,
        "tool_version": 1,
        "arguments": "ARGUMENTS",
        "team": "team",
        "idempotency_key": "key",
        "deadline": (datetime.now(timezone.utc) + timedelta(seconds=seconds)).isoformat(),
        "reply_topic": "replies",
        "reply_token": "secret",
    }
    parsed = Call.read(encode(record | fields).replace(b'"ARGUMENTS"', arguments.encode()))
    assert parsed is not None
    return parsed


def delivery(of: Call, partition: PartitionProgress | None = None, offset: int = 0, **headers: str) -> Delivery:
    partition = partition or PartitionProgress()
    partition.begin(offset)
    return Delivery(of, partition, offset, size=100, sent_at=0, headers=headers)
