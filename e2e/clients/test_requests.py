"""Toolbus's requests against the official clients' types. ProtocolsIT records the requests."""

import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import pytest
from anthropic.types.message_create_params import MessageCreateParamsStreaming
from openai.types.chat.completion_create_params import CompletionCreateParamsStreaming
from openai.types.responses.response_create_params import ResponseCreateParamsStreaming
from typing_extensions import NotRequired, Required, get_type_hints, is_typeddict

REQUESTS = json.loads(Path(os.environ["REQUESTS"]).read_text(encoding="utf-8"))
TYPES = {
    "messages": MessageCreateParamsStreaming,
    "responses": ResponseCreateParamsStreaming,
    "chat_completions": CompletionCreateParamsStreaming,
}


def fits(value: Any, hint: Any) -> bool:
    """Stricter than pydantic, which passes over unknown keys and leaves an Iterable's items unchecked."""
    origin, args = get_origin(hint), get_args(hint)
    if hint in (object, Any):
        return True
    if origin in (Annotated, Required, NotRequired):
        return fits(value, args[0])
    if origin in (Union, UnionType):
        return any(fits(value, choice) for choice in args)
    if origin is Literal:
        return value in args
    if is_typeddict(hint):
        return isinstance(value, dict) and not misfits(value, hint)
    if origin and issubclass(origin, Mapping):
        return isinstance(value, dict) and all(fits(item, args[1]) for item in value.values())
    if origin and issubclass(origin, Iterable):
        return isinstance(value, list) and all(fits(item, args[0]) for item in value)
    return isinstance(value, (int, float) if hint is float else hint)


def misfits(value: dict[str, Any], typed_dict: Any) -> list[str]:
    hints = get_type_hints(typed_dict, include_extras=True)
    missing = [key for key, hint in hints.items() if get_origin(hint) is Required and key not in value]
    return missing + [key for key in value if key not in hints or not fits(value[key], hints[key])]


@pytest.mark.parametrize("protocol", TYPES)
def test_every_request_fits(protocol: str) -> None:
    assert REQUESTS[protocol]
    for request in REQUESTS[protocol]:
        assert misfits(request, TYPES[protocol]) == [], json.dumps(request)


@pytest.mark.parametrize("protocol", TYPES)
def test_a_wrong_request_does_not(protocol: str) -> None:
    wrong = json.loads(json.dumps(REQUESTS[protocol][-1]).replace('"role": "assistant"', '"rôle": "assistant"'))

    assert misfits(wrong, TYPES[protocol]) == ["input" if protocol == "responses" else "messages"]
