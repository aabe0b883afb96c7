from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from enum import Enum
from typing import Annotated, Any, Literal

import pytest
from pydantic import BaseModel, Field
from samples import call

from toolbus import CallContext, Service, ToolError
from toolbus._tool import Tool


class Size(Enum):
    SMALL = "small"
    LARGE = "large"


class Line(BaseModel):
    title: str
    size: Size | None = None


class Tree(BaseModel):
    children: list["Tree"]


def tool_of(function: Callable[..., Any]) -> Tool:
    return Tool(function, effect="unsafe", name=None, description=None, timeout_ms=1000, approval=False)


def order(
    lines: Annotated[list[Line], Field(max_length=20)],
    context: CallContext,
    day: date | None = None,
    schema: Literal["a", "b"] = "a",
    tip: int = Field(default=0, ge=0, description="In cents"),
) -> object:
    """Places an order.

    Args:
        lines: What to order.
        day: When to deliver.
    """
    return lines, context.idempotency_key, day, schema, tip


def test_definition_comes_from_hints_and_docstring() -> None:
    definition = tool_of(order).definition

    assert (definition["name"], definition["description"]) == ("order", "Places an order.")
    line = {"title": {"type": "string"}, "size": {"type": "string", "enum": ["small", "large"]}}
    assert definition["parameters"] == {
        "type": "object",
        "additionalProperties": False,
        "required": ["lines"],
        "properties": {
            "lines": {
                "type": "array",
                "maxItems": 20,
                "description": "What to order.",
                "items": {"type": "object", "required": ["title"], "properties": line},
            },
            "day": {"type": "string", "format": "date", "description": "When to deliver."},
            "schema": {"type": "string", "enum": ["a", "b"], "default": "a"},
            "tip": {"type": "integer", "minimum": 0, "default": 0, "description": "In cents"},
        },
    }


def test_a_recursive_type_keeps_its_reference() -> None:
    def plant(tree: Tree) -> None: ...

    parameters: Any = tool_of(plant).definition["parameters"]

    assert parameters["properties"]["tree"] == parameters["$defs"]["Tree"]
    assert parameters["$defs"]["Tree"]["properties"]["children"]["items"] == {"$ref": "#/$defs/Tree"}


def test_binds_arguments_defaults_and_context() -> None:
    sent = call(arguments='{"lines": [{"title": "x", "size": "large"}], "day": "2030-01-02"}')

    bound = tool_of(order).bind(sent.arguments, sent.context())

    assert bound() == ([Line(title="x", size=Size.LARGE)], "key", date(2030, 1, 2), "a", 0)


def test_rounds_no_decimal() -> None:
    def pay(amount: Decimal, rate: float) -> object:
        return amount, rate

    sent = call(arguments='{"amount": 1.00000000000000000001, "rate": 0.5}')

    assert tool_of(pay).bind(sent.arguments, sent.context())() == (Decimal("1.00000000000000000001"), 0.5)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [("{}", "'lines'"), ('{"lines": [], "hot": 1}', "'hot'"), ('{"lines": [{"title": 1}]}', "'lines.0.title'")],
)
def test_names_the_argument_that_does_not_fit(arguments: str, named: str) -> None:
    sent = call(arguments=arguments)

    with pytest.raises(ToolError, match=named):
        tool_of(order).bind(sent.arguments, sent.context())


def test_names_the_function_that_cannot_be_a_tool() -> None:
    def spread(*values: int) -> None: ...

    def stream() -> Iterator[int]:
        yield 1

    def opaque(service: Service) -> None: ...

    with pytest.raises(TypeError, match=r"spread cannot be a tool: '\*values: int' is not a named parameter"):
        tool_of(spread)
    with pytest.raises(TypeError, match="stream cannot be a tool: it is a generator"):
        tool_of(stream)
    with pytest.raises(TypeError, match=r"opaque cannot be a tool: 'service' cannot be a .*Service\. Use str"):
        tool_of(opaque)
    with pytest.raises(TypeError, match="'x' has no type hint"):
        tool_of(lambda x: x)


def test_the_decorator_leaves_the_function_alone_and_refuses_a_taken_name() -> None:
    service = Service("shop")

    assert service.tool(order) is order
    with pytest.raises(ValueError, match="Two tools are named 'order'"):
        service.tool(effect="read_only")(order)
