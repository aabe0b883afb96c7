"""What a release promises to tool authors. A name may be added here on purpose; none may change or go."""

import inspect
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import toolbus
from toolbus import CallContext, Effect, Service, ToolError

PACKAGE = Path(toolbus.__file__).parent


def public(value: object) -> list[str]:
    return sorted(name for name in vars(value) if not name.startswith("_"))


def signature(function: Callable[..., Any]) -> str:
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))


def test_names() -> None:
    assert public(toolbus) == toolbus.__all__ == ["CallContext", "Effect", "Service", "ToolError"]
    assert list(PACKAGE.glob("[!_]*.py")) == []
    assert public(Service) + public(Service("any")) == ["run", "tool"]
    assert public(ToolError) + public(ToolError("any")) == ["retryable"]
    assert public(CallContext) == []
    assert get_args(Effect) == ("read_only", "idempotent", "unsafe")


def test_signatures() -> None:
    assert signature(Service) == "(name, *, kafka=None)"
    assert signature(Service("any").run) == "()"
    assert signature(Service("any").tool) == (
        "(function=None, /, *, effect='unsafe', name=None, description=None, timeout_ms=30000, approval=False,"
        " owner_only=False)"
    )
    assert signature(ToolError) == "(message, *, retryable=False)"
    assert signature(CallContext) == "(*, user, team, idempotency_key, deadline, run_id, tool_call_id)"


def test_variables() -> None:
    named = {name for file in PACKAGE.glob("*.py") for name in re.findall(r"TOOLBUS_(\w+)", file.read_text("utf-8"))}

    assert " ".join(sorted(named)) == (
        "CONCURRENCY DATA DRAIN_TIMEOUT FORCE HTTP_HOST HTTP_PORT SERVICE SHARED_WITH TOKEN URL"
    )
