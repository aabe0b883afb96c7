import logging
import threading
import uuid
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from toolbus._orchestrator import Orchestrator, OrchestratorError
from toolbus._records import Call
from toolbus._settings import Settings
from toolbus._tool import Tool

_log = logging.getLogger("toolbus")


class Registration:
    """Keeps this instance registered and alive in the registry, from a thread of its own."""

    def __init__(self, orchestrator: Orchestrator, settings: Settings, tools: Mapping[str, Tool]) -> None:
        definition: dict[str, Any] = {"tools": [tools[name].definition for name in sorted(tools)]}
        if settings.shared_with is not None:
            definition["shared_with"] = settings.shared_with
        instance_id = str(uuid.uuid4())
        self._orchestrator = orchestrator
        self._service = settings.service
        self._names = sorted(tools)
        self._request = {"instance_id": instance_id, "definition": definition, "force": settings.force}
        self._instances = f"/v1/services/{quote(settings.service, safe='')}/instances"
        self._instance = f"{self._instances}/{instance_id}"
        self._release: int | None = None
        self._versions: dict[str, int] = {}
        self._leaving = threading.Event()
        self._thread = threading.Thread(target=self._keep_registered, name="toolbus-registration", daemon=True)
        self.topic: str | None = None
        self.problem = "not registered yet"

    def start(self) -> None:
        self._thread.start()

    def leave(self) -> None:
        self._leaving.set()
        self._thread.join(timeout=4)

    def matches(self, call: Call) -> bool:
        """Whether the call was checked against the very definition that this instance has."""
        return self._versions.get(call.tool) == call.tool_version

    def _keep_registered(self) -> None:
        pause = 0.0
        while not self._leaving.wait(pause):
            try:
                pause = self._register() if self._release is None else self._heartbeat()
            except OrchestratorError as error:
                pause = self._recover(error)
        if self._release is not None:
            try:
                self._orchestrator.ask("DELETE", self._instance, None, timeout=2)
            except OrchestratorError as error:
                _log.info("Could not sign off, so this instance counts as live a little longer: %s", error)

    def _register(self) -> float:
        reply = self._orchestrator.ask("POST", self._instances, self._request, timeout=20)
        try:
            self._versions, self._release, self.topic = reply["versions"], reply["release"], reply["topic"]
        except KeyError:
            raise OrchestratorError("the reply is not a registration") from None
        _log.info("Registered release %s of '%s': %s", self._release, self._service, ", ".join(self._names))
        return 0

    def _heartbeat(self) -> float:
        reply = self._orchestrator.ask("PUT", self._instance, {"release": self._release}, timeout=2)
        self.problem = ""
        return max(0.5, float(reply.get("interval_ms", 0)) / 1000)

    def _recover(self, error: OrchestratorError) -> float:
        if error.status == 404 and self._release is not None:
            self._release = None
            return 0.5
        what = "register" if self._release is None else "send its heartbeat"
        problem = f"'{self._service}' cannot {what}, and will keep trying: {error.advice()}"
        if problem != self.problem:
            self.problem = problem
            _log.log(logging.ERROR if error.status else logging.WARNING, "%s", problem)
        return 5 if error.status else 0.5
