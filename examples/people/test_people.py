from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timezone
from pathlib import Path

import pytest

import people
from people import add_person, list_people
from toolbus import CallContext, ToolError


@pytest.fixture(autouse=True)
def database(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("PEOPLE_DATABASE", str(tmp_path / "people.db"))


def call(key: str = "key", team: str = "sales") -> CallContext:
    deadline = datetime.now(timezone.utc)
    return CallContext(user=None, team=team, idempotency_key=key, deadline=deadline, run_id="r", tool_call_id="c")


def test_deliveries_of_one_call_add_one_person() -> None:
    with ThreadPoolExecutor(8) as threads:
        replies = list(threads.map(lambda _: add_person(call(), "Zoë", "O'Neil", "Engineer"), range(8)))

    assert replies == 8 * [{"id": 1, "name": "Zoë", "surname": "O'Neil", "job_title": "Engineer", "other": None}]
    assert list_people(call()) == {"people": replies[:1], "more": False}


def test_lists_a_teams_own_people_by_page(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(people, "PAGE_SIZE", 2)
    for name, team in [("A", "sales"), ("B", "legal"), ("C", "sales"), ("D", "sales")]:
        add_person(call(name, team), name, "Smith")

    first = list_people(call())
    second = list_people(call(), after_id=first["people"][-1]["id"])

    assert [person["name"] for person in first["people"] + second["people"]] == ["A", "C", "D"]
    assert (first["more"], second["more"]) == (True, False)


def test_refuses_a_blank_name() -> None:
    with pytest.raises(ToolError, match="blank"):
        add_person(call(), " ", "Smith")
