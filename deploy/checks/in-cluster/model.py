"""A scripted model for deploy/checks/cluster. It orders for the customer that the question names."""

import json
import re
import time
import uuid
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

THINKING_SECONDS = 0.2
SLOW_SECONDS = 10


def wanted(question: str) -> dict[str, Any]:
    """The calls that a question asks for, as each tool's arguments."""
    calls: dict[str, Any] = {}
    if order := re.search(r"Order a (\w+) for customer ([\w-]+)", question):
        calls["place_order"] = {"user": order[2], "products": [order[1]]}
        if "address book" in question:
            calls["add_person"] = {"name": "Guest", "surname": order[2]}
    if "list my files" in question:
        calls["list_files"] = {}
    return calls


def answer(messages: list[dict[str, Any]]) -> dict[str, Any]:
    calls = wanted(next(each["content"] for each in messages if each["role"] == "user"))
    results = [each["content"] for each in messages if each["role"] == "tool"]
    if results:
        # As a real model may, it repeats an order that got no answer. That must not place a second one.
        placed = any("order_id" in result for result in results)
        calls = {name: arguments for name, arguments in calls.items() if name == "place_order" and not placed}
    if not calls:
        return {"role": "assistant", "content": "\n".join(results) or "Hello."}
    tool_calls = [
        {"id": uuid.uuid4().hex, "type": "function", "function": {"name": name, "arguments": json.dumps(arguments)}}
        for name, arguments in calls.items()
    ]
    return {"role": "assistant", "tool_calls": tool_calls}


class Completions(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_POST(self) -> None:
        messages = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["messages"]
        message = answer(messages)
        choice = {"index": 0, "message": message, "finish_reason": "tool_calls" if "tool_calls" in message else "stop"}
        body = json.dumps({"choices": [choice]}).encode()
        time.sleep(SLOW_SECONDS if "Take your time" in messages[-1]["content"] else THINKING_SECONDS)
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are too frequent to log."""


if __name__ == "__main__":
    ThreadingHTTPServer(("", 8000), Completions).serve_forever()
