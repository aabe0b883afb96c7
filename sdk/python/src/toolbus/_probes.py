import json
import threading
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

from prometheus_client import CollectorRegistry, generate_latest

from toolbus._settings import SettingsError


def serve_probes(
    address: tuple[str, int], why_not_ready: Callable[[], str | None], metrics: CollectorRegistry
) -> ThreadingHTTPServer:
    """Answers on the same paths as a Java tool, so that one manifest fits both."""

    class Probes(BaseHTTPRequestHandler):
        timeout = 10

        def do_GET(self) -> None:
            if self.path == "/q/metrics":
                self._reply(200, "text/plain; version=0.0.4; charset=utf-8", generate_latest(metrics))
            elif self.path in ("/q/health/live", "/q/health/started"):
                self._health(None)
            elif self.path in ("/q/health", "/q/health/ready"):
                self._health(why_not_ready())
            else:
                self.send_error(404)

        def log_message(self, format: str, *args: Any) -> None:
            """Probes are too frequent to log."""

        def _health(self, reason: str | None) -> None:
            body = {"status": "DOWN", "reason": reason} if reason else {"status": "UP"}
            self._reply(503 if reason else 200, "application/json", json.dumps(body).encode())

        def _reply(self, status: int, content_type: str, body: bytes) -> None:
            self.send_response(status)
            self.send_header("Content-Type", content_type)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

    try:
        server = ThreadingHTTPServer(address, Probes)
    except (OSError, OverflowError) as error:
        raise SettingsError(f"Cannot listen on {address[0]}:{address[1]}: {error}. Change TOOLBUS_HTTP_PORT.") from None
    threading.Thread(target=server.serve_forever, args=(0.1,), name="toolbus-probes", daemon=True).start()
    return server
