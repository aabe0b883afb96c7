"""The values on Kafka, as docs/protocol.md describes them."""

import json
import time
from typing import Any

from pydantic import AwareDatetime, BaseModel
from pydantic_core import to_jsonable_python

from toolbus._api import CallContext

MAX_RESULT_BYTES = 1024 * 1024


class _Number(float):
    """A float that remembers its digits, so that a `Decimal` parameter gets all of them."""

    def __init__(self, digits: str) -> None:
        self._digits = digits

    def __str__(self) -> str:
        return self._digits


class Call(BaseModel):
    run_id: str
    tool_call_id: str
    tool: str
    tool_version: int = 0
    effect: str | None = None
    arguments: dict[str, Any]
    user: str | None = None
    team: str
    idempotency_key: str
    deadline: AwareDatetime
    reply_topic: str
    reply_token: str

    @staticmethod
    def read(value: bytes | None) -> "Call | None":
        try:
            return Call.model_validate(json.loads(value or b"", parse_float=_Number))
        except (ValueError, RecursionError):
            return None

    def seconds_left(self) -> float:
        return self.deadline.timestamp() - time.time()

    def context(self) -> CallContext:
        return CallContext(
            user=self.user,
            team=self.team,
            idempotency_key=self.idempotency_key,
            deadline=self.deadline,
            run_id=self.run_id,
            tool_call_id=self.tool_call_id,
        )

    def address(self) -> dict[str, str]:
        """What a result or a claim repeats of its call."""
        return {"run_id": self.run_id, "tool_call_id": self.tool_call_id, "reply_token": self.reply_token}

    def success(self, output: Any) -> bytes:
        plain = to_jsonable_python(output)
        try:
            return encode(self.address() | {"output": plain})
        except ValueError:
            # JSON has no NaN or Infinity. They become text, as in the Java SDK.
            return encode(self.address() | {"output": json.loads(json.dumps(plain), parse_constant=str)})

    def failure(self, message: str, *, retryable: bool = False) -> bytes:
        return encode(self.address() | {"error": {"message": message, "retryable": retryable}})

    def __repr__(self) -> str:
        """Safe to log: no token, no arguments, and no control characters from the model's id."""
        return f"call {self.tool_call_id!a} of run {self.run_id}"

    __str__ = __repr__


def encode(value: object) -> bytes:
    # Half a surrogate pair has no UTF-8 form, and Python's escape for it is also JSON's.
    text = json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return text.encode(errors="backslashreplace")
