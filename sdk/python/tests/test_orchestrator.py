import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import Any

import pytest
from samples import call

from toolbus._orchestrator import Orchestrator, OrchestratorError


@contextmanager
def replica(*replies: tuple[int, object] | None) -> Iterator[tuple[str, list[Any]]]:
    """Gives these replies in turn; None hangs up instead."""
    requests: list[Any] = []

    class Scripted(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            requests.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            if reply := replies[len(requests) - 1]:
                self.send_response(reply[0])
                self.end_headers()
                self.wfile.write(json.dumps(reply[1]).encode())

    with HTTPServer(("127.0.0.1", 0), Scripted) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", requests
        finally:
            server.shutdown()


def test_a_claim_whose_reply_is_lost_is_asked_again_under_the_same_id() -> None:
    with replica(None, None) as (first, asked_first), replica((503, {}), (200, {"granted": True})) as (second, asked):
        assert Orchestrator([first, second], "token").claim(call())

    assert len(asked_first + asked) == 4
    assert len({request["claim_id"] for request in asked_first + asked}) == 1


def test_a_refusal_is_final_and_keeps_its_words() -> None:
    with (
        replica((403, {"detail": "Not your service."})) as (first, _),
        replica() as (second, asked),
        pytest.raises(OrchestratorError, match="Not your service"),
    ):
        Orchestrator([first, second], "token").claim(call())

    assert asked == []
