"""An address book on SQLite: an example of a tool in Python."""

import os
import sqlite3
from contextlib import closing
from typing import Annotated, Any

from pydantic import Field

from toolbus import CallContext, Service, ToolError

service = Service("people")

Text = Annotated[str, Field(max_length=500)]
PAGE_SIZE = 100


def connect() -> sqlite3.Connection:
    database = sqlite3.connect(os.environ.get("PEOPLE_DATABASE", "people.db"), timeout=20)
    database.row_factory = sqlite3.Row
    database.execute("""CREATE TABLE IF NOT EXISTS people (
        id INTEGER PRIMARY KEY, idempotency_key TEXT NOT NULL UNIQUE, team TEXT NOT NULL,
        name TEXT NOT NULL, surname TEXT NOT NULL, job_title TEXT, other TEXT)""")
    return database


@service.tool(effect="idempotent")
def add_person(
    call: CallContext, name: Text, surname: Text, job_title: Text | None = None, other: Text | None = None
) -> dict[str, Any]:
    """Adds a person to the address book.

    Args:
        name: Given name, e.g. Ada.
        surname: Family name, e.g. Lovelace.
        job_title: What the person does.
        other: Anything else worth keeping.
    """
    if not name.strip():
        raise ToolError("The name is blank. Give the person's given name.")
    with closing(connect()) as database, database:
        # The key is stored with the row, so a call that is delivered again adds nobody.
        database.execute(
            "INSERT INTO people (idempotency_key, team, name, surname, job_title, other) VALUES (?, ?, ?, ?, ?, ?)"
            " ON CONFLICT (idempotency_key) DO NOTHING",
            (call.idempotency_key, call.team, name.strip(), surname.strip(), job_title, other),
        )
        added = "SELECT id, name, surname, job_title, other FROM people WHERE idempotency_key = ?"
        return dict(database.execute(added, (call.idempotency_key,)).fetchone())


@service.tool(effect="read_only")
def list_people(call: CallContext, after_id: Annotated[int, Field(ge=0, le=2**53)] = 0) -> dict[str, Any]:
    """Lists the people in the address book, a hundred at a time.

    Args:
        after_id: If the last reply had `more`, the id of its last person.
    """
    with closing(connect()) as database:
        rows = database.execute(
            "SELECT id, name, surname, job_title, other FROM people WHERE team = ? AND id > ? ORDER BY id LIMIT ?",
            (call.team, after_id, PAGE_SIZE + 1),
        ).fetchall()
    return {"people": [dict(row) for row in rows[:PAGE_SIZE]], "more": len(rows) > PAGE_SIZE}


if __name__ == "__main__":
    service.run()
