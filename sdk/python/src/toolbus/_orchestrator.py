import json
import time
import uuid
from contextlib import closing
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any
from urllib.parse import urlsplit

from toolbus._records import Call, encode

_REFUSALS = {400, 401, 403, 404, 409, 413, 422}


class OrchestratorError(Exception):
    """`status` is set if the orchestrator said no, as opposed to not answering."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status

    def advice(self) -> str:
        """Adds the setting to look at, which the orchestrator's own words do not name."""
        if self.status is None:
            return f"{self}. Check that the orchestrator is up at TOOLBUS_URL."
        if self.status in (401, 403):
            return f"{self} The token is read from TOOLBUS_TOKEN."
        return f"{self} For that, set TOOLBUS_FORCE=true." if "force=true" in str(self) else str(self)


class Orchestrator:
    """The orchestrator's replicas over HTTP. Requests go to one of them until it fails, then to the next."""

    def __init__(self, urls: list[str], token: str) -> None:
        self._urls = urls
        self._headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        self._preferred = 0

    def ask(self, method: str, path: str, body: object, *, timeout: float) -> dict[str, Any]:
        """Tries each replica at most once. The request must be safe to repeat."""
        faults = []
        first = self._preferred
        for step in range(len(self._urls)):
            replica = (first + step) % len(self._urls)
            try:
                reply = self._send(self._urls[replica], method, path, body, timeout)
            except (OSError, HTTPException, ValueError) as error:
                faults.append(f"{self._urls[replica]}: {error}")
            else:
                self._preferred = replica
                return reply
        raise OrchestratorError("; ".join(faults))

    def claim(self, call: Call) -> bool:
        """Asks until the deadline, always with one claim id, so that a grant whose reply was lost is given again."""
        request = call.address() | {"claim_id": str(uuid.uuid4())}
        pause = 0.05
        while True:
            try:
                return self.ask("POST", "/v1/claims", request, timeout=3).get("granted") is True
            except OrchestratorError as error:
                if error.status or call.seconds_left() < pause:
                    raise
            time.sleep(pause)
            pause = min(2 * pause, 1)

    def _send(self, url: str, method: str, path: str, body: object, timeout: float) -> dict[str, Any]:
        address = urlsplit(url)
        connect = HTTPSConnection if address.scheme == "https" else HTTPConnection
        with closing(connect(address.netloc, timeout=timeout)) as connection:
            connection.request(method, path, None if body is None else encode(body), self._headers)
            response = connection.getresponse()
            content = response.read()
        if response.status in _REFUSALS:
            raise OrchestratorError(_detail(content) or f"HTTP {response.status}", response.status)
        if response.status >= 300:
            raise HTTPException(_detail(content) or f"HTTP {response.status}")
        reply = json.loads(content or b"{}")
        if not isinstance(reply, dict):
            raise HTTPException("the reply is not a JSON object")
        return reply


def _detail(problem: bytes) -> str | None:
    try:
        return str(json.loads(problem)["detail"])
    except (ValueError, KeyError, TypeError):
        return None
