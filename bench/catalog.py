#!/usr/bin/env python3
"""Measures the catalogue on a product file, on a stack of its own. Run it on an idle machine.

bench/catalog.py products.csv              import, restart, queries, memory, then relevance
bench/catalog.py products.csv --times 10   the same on ten times the rows, without relevance
"""

import argparse
import csv
import http.client
import json
import os
import signal
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parent.parent
MODULE = PROJECT / "tool-catalog"
TOOLBUS = str(PROJECT / "toolbus")
PORT = 18480
WARM_UP_ROUNDS = 10
MEASURED_ROUNDS = 3


class Stack:
    def __init__(self, data: Path) -> None:
        self.data = data
        self.connection = http.client.HTTPConnection("127.0.0.1", PORT, timeout=120)
        self.headers = {"Authorization": f"Bearer {self.local()['token']}", "Content-Type": "application/json"}

    def local(self) -> Any:
        return json.loads((self.data / "local.json").read_text())

    def service(self) -> Any:
        return next(each for each in self.local()["processes"] if each["name"] == "tool-catalog")

    def search_ms(self, query: str) -> float:
        body = json.dumps({"arguments": {"queries": [query]}})
        start = time.perf_counter()
        self.connection.request("POST", "/v1/services/catalog/tools/search_products/calls", body, self.headers)
        reply = json.load(self.connection.getresponse())
        if reply.get("status") != "succeeded":
            raise SystemExit(f"The search for {query!r} failed: {reply}")
        return (time.perf_counter() - start) * 1000

    def resident_mb(self) -> int:
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.service()["pid"])])) // 1024

    def cpu_seconds(self) -> int:
        return int(subprocess.check_output(["ps", "-o", "times=", "-p", str(self.service()["pid"])]))

    def import_file(self, file: Path) -> str:
        start, cpu_before = time.monotonic(), self.cpu_seconds()
        report = json.loads(
            subprocess.check_output([TOOLBUS, "catalog", "import", file, "--json", "--data", self.data])
        )
        took = f"{time.monotonic() - start:.1f} s ({self.cpu_seconds() - cpu_before} s of the service's CPU)"
        return f"{took} for {report['file']['products']} products, {report['embedded']} embedded"

    def restart_seconds(self) -> float:
        old = self.service()["pid"]
        os.kill(old, signal.SIGTERM)
        while self.service()["pid"] == old:
            time.sleep(0.05)
        start = time.monotonic()
        while not is_ready(self.service()["url"]):
            if time.monotonic() - start > 600:
                raise SystemExit("tool-catalog did not start again")
            time.sleep(0.1)
        return time.monotonic() - start


def is_ready(url: str) -> bool:
    connection = http.client.HTTPConnection(url.removeprefix("http://"), timeout=5)
    try:
        connection.request("GET", "/q/health/ready")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()


def multiplied(file: Path, times: int, target: Path) -> Path:
    """Each copy of a row gets an id and a name of its own, the first two columns, so that each must be embedded."""
    with file.open(newline="", encoding="utf-8") as source:
        header, *rows = csv.reader(source)
    with target.open("w", newline="", encoding="utf-8") as out:
        writer = csv.writer(out)
        writer.writerow(header)
        for copy in range(times):
            writer.writerows([f"{key}-{copy}", f"{name} {copy}", *rest] for key, name, *rest in rows)
    return target


def time_queries(stack: Stack) -> None:
    lines = (MODULE / "src/test/resources/queries.tsv").read_text(encoding="utf-8").splitlines()
    queries = [line.split("\t")[2] for line in lines if not line.startswith("#")]
    for query in queries * WARM_UP_ROUNDS:
        stack.search_ms(query)
    times = [stack.search_ms(query) for query in queries * MEASURED_ROUNDS]
    median, p95 = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    print(f"query, through the orchestrator and Kafka: median {median:.1f} ms, p95 {p95:.1f} ms")
    empty = statistics.median(stack.search_ms("") for _ in times)
    print(f"the same round trip with nothing to search for: {empty:.1f} ms")


def measure(file: Path, data: Path) -> None:
    command = [TOOLBUS, "up", "--data", str(data), "--port", str(PORT), "--tools", "catalog"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as up:
        try:
            while not (data / "local.json").exists():
                if up.poll() is not None:
                    raise SystemExit("The stack did not start")
                time.sleep(0.2)
            stack = Stack(data)
            print(f"load average: {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
            print("import:", stack.import_file(file))
            time_queries(stack)
            print(f"resident after import and queries: {stack.resident_mb()} MB")
            print("import again:", stack.import_file(file))
            print(f"restart: {stack.restart_seconds():.1f} s, then resident {stack.resident_mb()} MB", flush=True)
        finally:
            up.terminate()


def relevance(file: Path) -> None:
    build = ["./mvnw", "-q", "-Dquick", "-DskipTests", "-pl", MODULE.name, "-am", "package"]
    subprocess.run(build, cwd=PROJECT, check=True)
    paths = os.pathsep.join(
        str(MODULE / "target" / part) for part in ("test-classes", "classes", "quarkus-app/lib/main/*")
    )
    subprocess.run(["java", "-cp", paths, "dev.toolbus.tools.catalog.search.RelevanceBench", file], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--times", type=int, default=1, help="copies of each row")
    parser.add_argument("--only", choices=["speed", "relevance"])
    options = parser.parse_args()
    file = options.file.resolve()
    if options.only != "relevance":
        with tempfile.TemporaryDirectory() as folder:
            scratch = Path(folder)
            scratch.chmod(0o755)  # Under root, PostgreSQL runs as another user.
            rows = multiplied(file, options.times, scratch / "products.csv") if options.times > 1 else file
            measure(rows, scratch / "stack")
    if options.only != "speed" and options.times == 1:
        relevance(file)


if __name__ == "__main__":
    main()
