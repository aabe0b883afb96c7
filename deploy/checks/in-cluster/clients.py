"""The clients of deploy/checks/cluster, which reach the Service from a pod. A port-forward would reach one replica.

Each line of input is a JSON list: a method of Clients and its arguments. Each line of output is what that returned.
"""

import itertools
import json
import select
import sys
import threading
from http.client import HTTPConnection, HTTPException
from typing import Any

# How many connections each client keeps.
POOLS = (1, 1, 2, 2)
PAUSE_SECONDS = 1
TIMEOUT_SECONDS = 600
ENDED = ("completed", "failed", "cancelled")


class Clients:
    def __init__(self, address: str) -> None:
        self._address = address
        self._token = ""
        self._phase = ""
        self._orders: list[dict[str, Any]] = []
        self._stopping = threading.Event()
        self._threads = [threading.Thread(target=self._order, args=(n,), daemon=True) for n in range(len(POOLS))]

    def sign_in(self, token: str) -> None:
        self._token = token

    def request(self, method: str, path: str, body: Any = None) -> tuple[int, Any]:
        """On a new connection."""
        connection = self._connect()
        try:
            return self._send(connection, method, path, body, {})
        finally:
            connection.close()

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def enter(self, phase: str) -> None:
        self._phase = phase

    def accepted(self) -> int:
        return sum("run" in order for order in self._orders)

    def stop(self) -> None:
        self._stopping.set()
        for thread in self._threads:
            thread.join()

    def open_runs(self) -> list[str]:
        """Reads each accepted run that has not been seen to end."""
        unended = [order for order in self._orders if "run" in order and order.get("status") not in ENDED]
        for order in unended:
            status, run = self.request("GET", f"/v1/runs/{order['run']}")
            order["status"] = run["status"] if status == 200 else f"answered {status}"
            if status == 200:
                order["succeeded"] = [call["name"] for call in run["tool_calls"] if call["status"] == "succeeded"]
        return [f"{order['run']}: {order['status']}" for order in unended if order["status"] not in ENDED]

    def orders(self) -> list[dict[str, Any]]:
        return self._orders

    def _order(self, client: int) -> None:
        """Keeps its connections for as long as the server lets it, and retries once, at once, on the next of them."""
        pool = itertools.cycle([self._connect() for _ in range(POOLS[client])])
        for number in itertools.count():
            if self._stopping.wait(PAUSE_SECONDS):
                return
            customer = f"guest-{client}-{number}"
            question = f"Order a Margherita for customer {customer}, and add them to the address book"
            # A slow run keeps its replica draining for seconds. Otherwise that would be over before the next request.
            slow = number % 3 == 0
            body = {"agent": "load", "input": f"{question}. Take your time" if slow else question, "background": slow}
            order: dict[str, Any] = {"customer": customer, "phase": self._phase, "errors": []}
            while "run" not in order and len(order["errors"]) < 2:
                status, reply = self._send(next(pool), "POST", "/v1/runs", body, {"Idempotency-Key": customer})
                if status in (200, 202):
                    order["run"] = reply["id"]
                else:
                    order["errors"].append(f"{status} {reply}")
            self._orders.append(order)

    def _connect(self) -> HTTPConnection:
        return HTTPConnection(self._address, timeout=TIMEOUT_SECONDS)

    def _send(
        self, connection: HTTPConnection, method: str, path: str, body: Any, headers: dict[str, str]
    ) -> tuple[int, Any]:
        """The status is 0 if there was no reply."""
        # As every pool does, it drops a connection that the server has closed.
        if connection.sock and select.select([connection.sock], [], [], 0)[0]:
            connection.close()
        headers = headers | {"Authorization": f"Bearer {self._token}", "Content-Type": "application/json"}
        try:
            connection.request(method, path, None if body is None else json.dumps(body).encode(), headers)
            response = connection.getresponse()
            return response.status, json.loads(response.read() or "null")
        except (OSError, HTTPException, ValueError) as error:
            connection.close()
            return 0, repr(error)


if __name__ == "__main__":
    clients = Clients(sys.argv[1])
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        print(json.dumps(getattr(clients, name)(*arguments)), flush=True)
