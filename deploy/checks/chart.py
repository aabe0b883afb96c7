"""What the chart must do with its values, and that the Kustomize paths give the same objects as it does."""

import difflib
import json
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import yaml
from render import DEPLOY, MANIFESTS, Resource, files, load, template, without_helm

PRODUCTION = DEPLOY / "helm/production.yaml"
YOUR_TOOL = DEPLOY / "helm/your-tool.yaml"
MODEL = "model.url=http://models:8099/v1,model.name=small"
# The overlays take the model's key if there is one, and the chart insists on a Secret that is named.
OPTIONAL_KEY = "model.apiKeySecret=,model.settings.api_key_env=TOOLBUS_MODEL_API_KEY"
EVERYTHING = (
    f"{MODEL},model.settings.protocol=messages,model.settings.context_tokens=2000000,bootstrap.teams.sales.limits.active_runs=20",
    "ingress.enabled=true,ingress.host=toolbus.example.com,ingress.tlsSecret=tls,ingress.className=traefik",
    "keda.enabled=true,monitoring.enabled=true,monitoring.labels.release=prometheus,tools.web.enabled=false",
    "images.pullSecrets={pull},nodeSelector.pool=small,tolerations[0].operator=Exists,podAnnotations.team=platform",
    "postgres.url=postgresql://db:6432/toolbus,postgres.caSecret=db-ca,agentService.env.TOOLBUS_RUNS_MAX_ACTIVE=5000000",
    "extraTools.tips.image=tips:1,extraTools.tips.envFrom[0].secretRef.name=tips,extraTools.tips.tokenSecret=sales",
)
# Values, and the words with which they must be refused.
REFUSED = {
    "modle.url=http://models/v1": "modle",
    "tools.wether.enabled=false": "wether",
    "tools.web.resources.limit.memory=1Gi": "limit",
    "extraTools.tips.replicas=2": "image",
    "extraTools.web.image=web:1": "tools.web.enabled=false",
    "model.url=http://models/v1": "model.name",
    f"{MODEL},bootstrap.models.default.model=other": "Keep one",
    "postgres.url=postgresql://user:password@db/toolbus": "postgres.secret",
    "postgres.caSecret=ca": "Set postgres.url",
    "kafka.securityProtocol=SASL_SSL": "Set kafka.bootstrapServers",
    "kafka.bootstrapServers=kafka:9092,kafka.caSecret=ca": "is for TLS",
    "ingress.host=toolbus.example.com": "ingress.enabled=true",
    "agentService.url=http://agent-service.toolbus:8080": "kafka.bootstrapServers",
}


def kustomize(folder: Path) -> list[Resource]:
    return load(subprocess.check_output(["kubectl", "kustomize", folder], encoding="utf-8"))


def with_private_ca(overlay: Path) -> list[Resource]:
    with tempfile.TemporaryDirectory(dir=MANIFESTS) as folder:
        layer = {"resources": [f"../{overlay.relative_to(MANIFESTS)}"], "components": ["../components/kafka-ca"]}
        Path(folder, "kustomization.yaml").write_text(json.dumps(layer), encoding="utf-8")
        return kustomize(Path(folder))


def comparable(resources: list[Resource]) -> list[str]:
    """As lines, without hashed names, tracing that is off, and orders that mean nothing."""
    plain = json.loads(re.sub(r'((?:tool|toolbus|sample)[a-z-]*)-[245-9bcdfghkmt]{10}"', r'\1"', json.dumps(resources)))
    for resource in map(without_helm, plain):
        if resource["kind"] == "ConfigMap":
            data = resource["data"].items()
            resource["data"] = {k: yaml.safe_load(v) if "." in k else v for k, v in data if not k.startswith("OTEL_")}
        if resource["kind"] == "Deployment":
            pod = resource["spec"]["template"]["spec"]
            for items in (pod["volumes"], pod["containers"][0]["env"], pod["containers"][0]["volumeMounts"]):
                items.sort(key=lambda item: item["name"])
    lasting = sorted((each for each in plain if each["kind"] not in ("Job", "Pod")), key=identity)
    return [f"{identity(each)}: {line}" for each in lasting for line in yaml.dump(each).splitlines()]


def identity(resource: Resource) -> str:
    return f"{resource['kind']} {resource['metadata']['name']}"


def drift_faults() -> Iterator[str]:
    for file, text in files().items():
        if file.read_text(encoding="utf-8") != text:
            yield f"{file.relative_to(DEPLOY)} is stale. Change only the chart, and run deploy/checks/run --write."
    production, native = MANIFESTS / "overlays/production", MANIFESTS / "overlays/native"
    private_ca = "kafka.caSecret=toolbus-kafka-ca"
    for name, ours, charts in (
        ("production", kustomize(production), template(OPTIONAL_KEY, values=PRODUCTION)),
        (
            "native",
            with_private_ca(native),
            template(OPTIONAL_KEY, private_ca, "images.native=true", values=PRODUCTION),
        ),
        ("your-tool", kustomize(MANIFESTS / "your-tool"), template(values=YOUR_TOOL)),
    ):
        if lines := list(difflib.unified_diff(comparable(charts), comparable(ours), "chart", name, n=1, lineterm="")):
            yield "\n".join([f"{name} differs from the chart:", *lines])


def refusal_faults() -> Iterator[str]:
    for setting, words in REFUSED.items():
        try:
            template(setting)
            yield f"the chart accepts {setting}"
        except subprocess.CalledProcessError as refusal:
            if words not in refusal.stderr:
                yield f"the chart refuses {setting} without saying '{words}': {refusal.stderr}"


def value_faults(defaults: list[Resource], everything: list[Resource]) -> Iterator[str]:
    found = {identity(each): each for each in everything}
    seed = yaml.safe_load(found["ConfigMap toolbus-bootstrap"]["data"]["bootstrap.yaml"])
    model = {"base_url": "http://models:8099/v1", "model": "small", "protocol": "messages", "context_tokens": 2000000}
    paths = [each["path"] for each in found["Ingress toolbus"]["spec"]["rules"][0]["http"]["paths"]]
    ports = found["NetworkPolicy agent-service"]["spec"]["egress"][0]["ports"]
    variables = found["Deployment agent-service"]["spec"]["template"]["spec"]["containers"][0]["env"]
    pods = [
        (each["spec"].get("replicas", 1), each["spec"]["template"]["spec"]["containers"][0]["resources"]["requests"])
        for each in defaults
        if each["kind"] in ("Deployment", "StatefulSet")
    ]
    cpu = sum(count * int(requests["cpu"].removesuffix("m")) for count, requests in pods)
    memory = sum(count * int(requests["memory"].removesuffix("Mi")) for count, requests in pods)
    manual = (DEPLOY / "../docs/deploy.md").read_text(encoding="utf-8")
    rules = {
        "need no operator by default": all(
            re.fullmatch(r"v1|(apps|batch|policy|networking.k8s.io)/v1", each["apiVersion"]) for each in defaults
        ),
        f"request what docs/deploy.md says, and it is {cpu}m and {memory} MiB": f"{cpu}m of CPU and {memory:,} MiB"
        in manual,
        "pass the model's fields and the bootstrap on": seed["models"] == {"default": model}
        and "sales" in seed["teams"],
        "leave out a disabled tool": "Deployment tool-web" not in found
        and "web" not in seed["agents"]["assistant"]["tools"],
        "keep an extra tool private": found["ConfigMap tool-tips"]["data"]["TOOLBUS_SHARED_WITH"] == "",
        "keep /q/ off the Ingress": "/v1" in paths and not any(path.startswith("/q") for path in paths),
        "open the ports of its addresses": {"port": 8099} in ports and {"port": 6432} in ports,
        "write numbers whole": {"name": "TOOLBUS_RUNS_MAX_ACTIVE", "value": "5000000"} in variables,
        "verify a private CA": "sslmode=verify-full" in found["ConfigMap toolbus"]["data"]["TOOLBUS_DATABASE_URL"],
    }
    yield from (f"the chart must {rule}" for rule, kept in rules.items() if not kept)
