"""The conformance tools in Python. Their twins are in ../java."""

import os
import time
from pathlib import Path
from typing import Any, Literal

from toolbus import CallContext, Service, ToolError

service = Service("conformance")
JOURNAL = Path(os.environ["CONFORMANCE_JOURNAL"])


def append(line: str, label: str, hold: bool) -> str:
    with JOURNAL.open("a", encoding="utf-8") as journal:
        journal.write(line + "\n")
    while hold and not Path(f"{JOURNAL}.{label}").exists():
        time.sleep(0.02)
    return label


@service.tool(effect="unsafe", timeout_ms=60_000)
def append_line(label: str, hold: bool = False) -> str:
    """Appends the label to the journal."""
    return append(label, label, hold)


@service.tool(effect="idempotent", timeout_ms=60_000)
def append_key(call: CallContext, label: str, hold: bool = False) -> str:
    """Appends the label and the idempotency key to the journal."""
    return append(f"{label} {call.idempotency_key}", label, hold)


@service.tool(effect="read_only", timeout_ms=900_000)
def sleep(millis: int) -> int:
    """Sleeps."""
    time.sleep(millis / 1000)
    return millis


@service.tool(effect="read_only")
async def echo(call: CallContext, text: str, number: int) -> dict[str, Any]:
    """Gives back its arguments and context."""
    return {"text": text, "number": number, "user": call.user, "team": call.team, "deadline": call.deadline}


@service.tool(effect="read_only")
def fill(length: int) -> str:
    """Gives text of this length."""
    return "x" * length


@service.tool(effect="read_only")
def fail(how: Literal["told", "retryable", "crash"]) -> None:
    """Fails."""
    if how == "crash":
        raise RuntimeError("internal detail")
    if how == "retryable":
        raise ToolError("Out of stock.", retryable=True) from OSError("supplier away")
    raise ToolError("Out of stock.")


if __name__ == "__main__":
    service.run()
