import inspect
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, get_args, get_type_hints

import docstring_parser
from pydantic import BaseModel, ConfigDict, Field, PydanticUserError, TypeAdapter, ValidationError, create_model

from toolbus._api import CallContext, Effect, ToolError
from toolbus._schema import schema_of


class Tool:
    """A function, its definition, and the way from JSON arguments to its parameters."""

    def __init__(
        self,
        function: Callable[..., Any],
        *,
        effect: Effect,
        name: str | None,
        description: str | None,
        timeout_ms: int,
        approval: bool = False,
        owner_only: bool = False,
    ) -> None:
        if effect not in get_args(Effect):
            raise ValueError(f"The effect '{effect}' is unknown. Use one of {', '.join(get_args(Effect))}.")
        self.name = name or function.__name__
        self.effect = effect
        self._function = function
        docstring = docstring_parser.parse(inspect.getdoc(function) or "")
        described = {parameter.arg_name: parameter.description for parameter in docstring.params}
        try:
            self._context_names, self._arguments = _read_signature(function)
            parameters = schema_of(self._arguments)
        except (NameError, PydanticUserError, TypeError) as error:
            raise TypeError(f"{function.__name__} cannot be a tool: {str(error).splitlines()[0]}") from error
        for argument, schema in parameters["properties"].items():
            if text := described.get(argument):
                schema["description"] = text
        self.definition = {
            "name": self.name,
            "description": description or (docstring.description or "").strip(),
            "parameters": parameters,
            "effect": effect,
            "timeout_ms": timeout_ms,
            "approval": approval,
        }
        if owner_only:
            self.definition["owner_only"] = True

    def bind(self, arguments: dict[str, Any], context: CallContext) -> Callable[[], Any]:
        """Prepares a call without running it."""
        try:
            values = self._arguments.model_validate(arguments)
        except ValidationError as error:
            faults = (f"'{'.'.join(map(str, fault['loc']))}': {fault['msg']}" for fault in error.errors()[:5])
            raise ToolError(f"The arguments do not fit. {'; '.join(faults)}.") from None
        named = {name.removeprefix("arg_"): value for name, value in values}
        return partial(self._function, **named, **dict.fromkeys(self._context_names, context))


def _read_signature(function: Callable[..., Any]) -> tuple[list[str], type[BaseModel]]:
    if inspect.isgeneratorfunction(function) or inspect.isasyncgenfunction(function):
        raise TypeError("it is a generator. Return the whole result.")
    hints = get_type_hints(function, include_extras=True)
    context_names = []
    fields: dict[str, Any] = {}
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind not in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY):
            raise TypeError(f"'{parameter}' is not a named parameter. Give each argument a name.")
        if name not in hints:
            raise TypeError(f"'{name}' has no type hint. Add one, or Any.")
        if hints[name] in (CallContext, CallContext | None):
            context_names.append(name)
        else:
            _require_json_form(name, hints[name])
            # The prefix frees names that pydantic keeps for itself, such as `schema` and `model_config`.
            default = ... if parameter.default is parameter.empty else parameter.default
            fields[f"arg_{name}"] = (Annotated[hints[name], Field(alias=name)], default)
    # Ignoring an argument that a newer release added would do something other than what was asked.
    return context_names, create_model("Arguments", __config__=ConfigDict(extra="forbid"), **fields)


def _require_json_form(name: str, hint: Any) -> None:
    """pydantic's own message names no argument, and advises a setting that a tool does not have."""
    try:
        TypeAdapter(hint).json_schema()
    except PydanticUserError as error:
        if error.code not in ("schema-for-unknown-type", "invalid-for-json-schema"):
            raise
        raise TypeError(
            f"'{name}' cannot be a {inspect.formatannotation(hint)}. "
            "Use str, a number, bool, an enum, a date, a list, a dict, a dataclass or a pydantic model."
        ) from None
