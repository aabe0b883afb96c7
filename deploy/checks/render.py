"""Writes the files of deploy/kubernetes that come from the chart. validate.py fails while one of them is stale."""

import re
import subprocess
from pathlib import Path
from typing import Any

import yaml

Resource = dict[str, Any]

DEPLOY = Path(__file__).resolve().parent.parent
CHART = DEPLOY / "helm/toolbus"
MANIFESTS = DEPLOY / "kubernetes"
HEADER = (
    "# Rendered from the chart in deploy/helm/toolbus by `deploy/checks/run --write`. Change the chart, not this.\n"
)
# The base takes a Kafka with SASL, a PostgreSQL, and Secrets that exist. Its overlays give the addresses.
VALUES = (
    "kafka.bootstrapServers=kafka:9092,kafka.securityProtocol=SASL_SSL,postgres.url=postgresql://postgres/toolbus",
    "keda.enabled=true,monitoring.enabled=true,extraTools.placeholder.image=tool",
)
RENDERED = {
    "base/agent-service/deployment.yaml": ("agent-service", "Deployment"),
    "base/agent-service/service.yaml": ("agent-service", "Service"),
    "base/agent-service/policies.yaml": ("agent-service", "PodDisruptionBudget", "NetworkPolicy"),
    "base/keda.yaml": ("toolbus-kafka", "TriggerAuthentication"),
    "your-tool/keda.yaml": ("toolbus-kafka", "TriggerAuthentication"),
    "components/tool/deployment.yaml": ("tool-placeholder", "Deployment"),
    "components/tool/policies.yaml": ("tool-placeholder", "PodDisruptionBudget", "NetworkPolicy"),
    "components/tool/scaling.yaml": ("tool-placeholder", "ScaledObject"),
    "components/monitoring/scraping.yaml": ("toolbus", "PodMonitor"),
    "components/monitoring/alerts.yaml": ("toolbus", "PrometheusRule"),
}
# Kustomize reads no file outside a kustomization's folder.
COPIED = ("components/monitoring/dashboard.json", "base/tools/files/welcome.txt")


class Readable(yaml.SafeDumper):
    def represent_scalar(self, tag: str, value: str, style: str | None = None) -> yaml.ScalarNode:
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)


def load(text: str) -> list[Resource]:
    return [each for each in yaml.load_all(text, yaml.CSafeLoader) if each]


def template(*settings: str, values: Path | None = None) -> list[Resource]:
    """Raises CalledProcessError, with Helm's words as its stderr."""
    command = ["helm", "template", "toolbus", str(CHART), "--namespace=toolbus", "--kube-version=1.30.0"]
    command += [f"--set={each}" for each in settings] + ([f"--values={values}"] if values else [])
    return load(subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout)


def without_helm(resource: Resource) -> Resource:
    """Drops a release's labels, and the checksum that does the job of Kustomize's hashed names."""
    resource["metadata"] = {"name": resource["metadata"]["name"]}
    if resource["kind"] == "Deployment":
        pod = resource["spec"]["template"]
        pod["metadata"].pop("annotations", None)
        pod["spec"]["containers"][0].pop("imagePullPolicy", None)
    return resource


def files() -> dict[Path, str]:
    resources = {(each["metadata"]["name"], each["kind"]): without_helm(each) for each in template(*VALUES)}
    content = {MANIFESTS / path: (CHART / "files" / Path(path).name).read_text(encoding="utf-8") for path in COPIED}
    for path, (name, *kinds) in RENDERED.items():
        text = yaml.dump_all([resources[name, kind] for kind in kinds], None, Readable, sort_keys=False, width=200)
        # The component's own objects are named "tool", and get their suffix from the kustomization that uses it.
        text = re.sub(r"^(  name| +- configMapRef:\n +name): tool-placeholder$", r"\1: tool", text, flags=re.MULTILINE)
        content[MANIFESTS / path] = HEADER + text.replace("placeholder", "SERVICE")
    return content


if __name__ == "__main__":
    for file, text in files().items():
        file.write_text(text, encoding="utf-8")
