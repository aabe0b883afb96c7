"""pydantic's JSON Schema, in the plain form that every model provider takes."""

from typing import Any

from pydantic import BaseModel

_ONE_SCHEMA = {"items", "additionalProperties", "propertyNames", "contains", "not"}
_SCHEMA_LIST = {"anyOf", "oneOf", "allOf", "prefixItems"}
_SCHEMA_MAP = {"properties", "patternProperties"}


def schema_of(model: type[BaseModel]) -> dict[str, Any]:
    """Without titles, and with references inlined unless they are recursive."""
    root = model.model_json_schema()
    definitions = root.pop("$defs", {})
    recursive: dict[str, Any] = {}

    def plain(schema: Any, enclosing: tuple[str, ...]) -> Any:
        if not isinstance(schema, dict):
            return schema
        result: dict[str, Any] = {}
        for keyword, value in _without_null_default(schema).items():
            if keyword == "$ref":
                result = referenced(value, enclosing) | result
            elif keyword in _ONE_SCHEMA:
                result[keyword] = plain(value, enclosing)
            elif keyword in _SCHEMA_LIST:
                result[keyword] = [plain(each, enclosing) for each in value]
            elif keyword in _SCHEMA_MAP:
                result[keyword] = {name: plain(each, enclosing) for name, each in value.items()}
            elif keyword not in ("title", "discriminator"):
                result[keyword] = value
        return result

    def referenced(reference: str, enclosing: tuple[str, ...]) -> dict[str, Any]:
        name = reference.removeprefix("#/$defs/")
        if name in enclosing:
            recursive.setdefault(name, None)
            return {"$ref": reference}
        inlined: dict[str, Any] = plain(definitions[name], (*enclosing, name))
        if name in recursive:
            recursive[name] = inlined
        return inlined

    schema: dict[str, Any] = plain(root, ())
    return schema | {"$defs": recursive} if recursive else schema


def _without_null_default(schema: dict[str, Any]) -> dict[str, Any]:
    """`x: T | None = None` is a T that may be left out."""
    if schema.get("default", ...) is not None:
        return schema
    rest = {keyword: value for keyword, value in schema.items() if keyword not in ("default", "anyOf")}
    choices = [choice for choice in schema.get("anyOf", []) if choice != {"type": "null"}]
    if len(choices) == 1:
        return {**choices[0], **rest}
    return {"anyOf": choices, **rest} if choices else rest
