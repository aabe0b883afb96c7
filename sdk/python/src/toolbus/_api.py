from dataclasses import dataclass
from datetime import datetime
from typing import Literal

Effect = Literal["read_only", "idempotent", "unsafe"]
"""What running a call twice would do. `read_only` and `idempotent` calls may run again; `unsafe` ones never do."""


class ToolError(Exception):
    """A failure whose message the model reads: say what was wrong and how to mend the call.

    Of any other exception the model learns only that the tool failed. A `retryable` call is sent again, with
    backoff, inside its deadline, unless it is unsafe, and the exception that it was raised `from` goes to the log.
    """

    def __init__(self, message: str, *, retryable: bool = False) -> None:
        super().__init__(message)
        self.retryable = retryable


@dataclass(frozen=True, kw_only=True)
class CallContext:
    """What the platform, not the model, says about a call. Declare it as a parameter of a tool."""

    user: str | None
    team: str
    idempotency_key: str
    """The same for every delivery of this call and for no other: store it with the effect."""
    deadline: datetime
    run_id: str
    tool_call_id: str
