"""The tool of `bench/scale heavy`: results of any size."""

from functools import cache

from toolbus import Service

service = Service("heavy")


@cache
def table(count: int) -> list[dict[str, object]]:
    return [{"id": row, "name": f"item {row}", "price": 12.5, "ok": True} for row in range(count)]


@service.tool(effect="read_only")
def rows(count: int, step: int, tag: str) -> dict[str, object]:
    """Gives rows of about 55 bytes each. The tag makes each result unlike the others."""
    return {"step": step, "tag": tag, "rows": table(count)}


service.run()
