"""How deploy/checks/cluster drives kubectl and helm, and waits."""

import json
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

# Each wait ends as soon as its condition holds. A small node that starts every JVM at once needs minutes.
PATIENCE_SECONDS = 900
IN_CLUSTER = Path(__file__).resolve().parent / "in-cluster"


class CheckError(Exception):
    pass


def require(holds: object, problem: str) -> None:
    if not holds:
        raise CheckError(problem)


def until(what: str, obstacle: Callable[[], object]) -> None:
    """Waits until `obstacle` returns nothing."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while found := obstacle():
        require(time.monotonic() < deadline, f"Waited {PATIENCE_SECONDS} s for {what}. In the way: {found}")
        time.sleep(2)


def run(*command: str | Path, stdin: str = "") -> str:
    done = subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", check=False)
    require(done.returncode == 0, f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


class Namespace:
    def __init__(self, context: str, name: str) -> None:
        self.name = name
        # The context is named, so that switching it in another terminal cannot send a delete elsewhere.
        self._kubectl = ["kubectl", "--context", context, "--namespace", name]
        self._helm = ["helm", "--kube-context", context, "--namespace", name]

    def kubectl(self, *arguments: str | Path, stdin: str = "") -> str:
        return run(*self._kubectl, *arguments, stdin=stdin)

    def helm(self, *arguments: str | Path) -> str:
        return run(*self._helm, *arguments, f"--timeout={PATIENCE_SECONDS}s")

    def create(self, kind: str, name: str, labels: dict[str, str] | None = None, **fields: Any) -> None:
        resource = {"apiVersion": "v1", "kind": kind, "metadata": {"name": name, "labels": labels}, **fields}
        self.kubectl("create", "--filename=-", stdin=json.dumps(resource))

    def get(self, *what: str) -> Any:
        return json.loads(self.kubectl("get", *what, "--output=json"))

    def pods(self, owner: str) -> dict[str, str]:
        """The name of each pod that an object of this kind owns, by its uid."""
        pods = [pod["metadata"] for pod in self.get("pods")["items"]]
        return {pod["uid"]: pod["name"] for pod in pods if pod.get("ownerReferences", [{}])[0].get("kind") == owner}

    def unready(self) -> list[str]:
        """The workloads that lack a ready pod of their latest version, and the pods that are stopping."""
        found = []
        for each in self.get("deployments,statefulsets,pods")["items"]:
            metadata, status = each["metadata"], each["status"]
            if each["kind"] == "Pod":
                settled = "deletionTimestamp" not in metadata
            else:
                counts = {status.get(count, 0) for count in ("replicas", "updatedReplicas", "readyReplicas")}
                settled = (
                    counts == {each["spec"]["replicas"]} and status["observedGeneration"] == metadata["generation"]
                )
            if not settled:
                found.append(metadata["name"])
        return found

    def start_script(self, name: str, image: str, *command: str) -> None:
        """Starts a pod that has in-cluster/ at /scripts."""
        self.kubectl("create", "configmap", name, f"--from-file={IN_CLUSTER / name}.py")
        container = {
            "name": "main",
            "image": image,
            "command": command,
            "securityContext": {"allowPrivilegeEscalation": False, "capabilities": {"drop": ["ALL"]}},
            "volumeMounts": [{"name": "scripts", "mountPath": "/scripts"}],
        }
        spec = {
            "terminationGracePeriodSeconds": 1,
            "securityContext": {"runAsNonRoot": True, "runAsUser": 10001, "seccompProfile": {"type": "RuntimeDefault"}},
            "containers": [container],
            "volumes": [{"name": "scripts", "configMap": {"name": name}}],
        }
        self.create("Pod", name, {"app": name}, spec=spec)
        until(f"the pod {name}", lambda: self._obstacle_to_start(name))

    def attach(self, pod: str, *command: str) -> "subprocess.Popen[str]":
        return subprocess.Popen(
            [*self._kubectl, "exec", "--stdin", pod, "--", *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )

    def describe(self) -> None:
        for arguments in (
            ["get", "pods,pvc"],
            ["get", "events", "--field-selector=type=Warning"],
            ["logs", "--selector=app.kubernetes.io/name", "--prefix", "--tail=15", "--ignore-errors"],
        ):
            subprocess.run([*self._kubectl, *arguments], check=False)

    def _obstacle_to_start(self, pod: str) -> object:
        status = self.get("pod", pod)["status"]
        require("ImagePullBackOff" not in str(status), f"The cluster cannot pull the image of {pod}. See --help.")
        return status["phase"] != "Running" and status
