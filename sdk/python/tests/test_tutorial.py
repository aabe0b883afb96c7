from pathlib import Path
from typing import Any

import pytest

from toolbus import Service


def test_the_tutorials_tool_gives_the_output_that_it_shows(monkeypatch: pytest.MonkeyPatch) -> None:
    page = (Path(__file__).parents[3] / "docs/python.md").read_text("utf-8")
    monkeypatch.setattr(Service, "run", lambda _: None)
    script: dict[str, Any] = {}

    exec(page.split("```python")[1].split("```")[0], script)

    assert script["split_bill"](total=90, people=4) == {"each": 24.75}
