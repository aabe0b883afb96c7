"""Renders the chart and every overlay. Holds each resource against its schema, and each workload against our rules."""

import importlib
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import chart
import jsonschema
import kubernetes_validate
import pydantic
import yaml
from render import CHART, MANIFESTS, Resource, load, template

CHECKS = Path(__file__).resolve().parent
OLDEST_KUBERNETES = "1.30"
# Generated from those projects' CustomResourceDefinitions.
MODELS = {
    "keda.sh/v1alpha1": "cloudcoil.models.keda.v1alpha1",
    "monitoring.coreos.com/v1": "cloudcoil.models.prometheus_operator.v1",
}
# StrimziIT holds the first against Strimzi's own classes. The second is checked only if its definition is given.
CHECKED_ELSEWHERE = {"kafka.strimzi.io/v1", "postgresql.cnpg.io/v1"}


def closed(schema: Any) -> Any:
    """A cluster would drop a misspelt field in silence. Here it is an error."""
    if not isinstance(schema, dict):
        return schema
    schema = {key: closed(value) for key, value in schema.items()}
    if schema.get("type") == "object" and "properties" in schema:
        schema.setdefault("additionalProperties", schema.get("x-kubernetes-preserve-unknown-fields", False))
    return schema


def definitions(files: list[str]) -> dict[tuple[str, str], Any]:
    return {
        (f"{crd['spec']['group']}/{version['name']}", crd["spec"]["names"]["kind"]): closed(
            version["schema"]["openAPIV3Schema"]["properties"].get("spec", {})
        )
        for file in files
        for crd in load(Path(file).read_text(encoding="utf-8"))
        if crd["kind"] == "CustomResourceDefinition"
        for version in crd["spec"]["versions"]
    }


def schema_faults(resource: Resource, given: dict[tuple[str, str], Any]) -> Iterator[str]:
    api, kind = resource["apiVersion"], resource["kind"]
    try:
        if (api, kind) in given:
            jsonschema.Draft4Validator(given[api, kind]).validate(resource["spec"])
        elif api in MODELS:
            getattr(importlib.import_module(MODELS[api]), kind).model_validate(resource, extra="forbid")
        elif api not in CHECKED_ELSEWHERE:
            kubernetes_validate.validate(resource, OLDEST_KUBERNETES, strict=True)
    except (jsonschema.ValidationError, kubernetes_validate.ValidationError) as fault:
        yield fault.message
    except pydantic.ValidationError as fault:
        yield str(fault)


def workload_faults(deployment: Resource, resources: list[Resource]) -> Iterator[str]:
    def specs(kind: str) -> list[Resource]:
        return [each["spec"] for each in resources if each["kind"] == kind]

    name = deployment["metadata"]["name"]
    selector = deployment["spec"]["selector"]
    pod = deployment["spec"]["template"]["spec"]
    container = pod["containers"][0]
    config_maps = {each["metadata"]["name"] for each in resources if each["kind"] == "ConfigMap"}
    scaled = {spec["scaleTargetRef"]["name"]: spec["triggers"][0]["metadata"] for spec in specs("ScaledObject")}
    topic = "toolbus.calls." + name.removeprefix("tool-")
    rules = {
        "a selector of its own": selector["matchLabels"] == {"app.kubernetes.io/name": name},
        "a disruption budget": selector in [spec["selector"] for spec in specs("PodDisruptionBudget")],
        "a network policy": selector in [spec["podSelector"] for spec in specs("NetworkPolicy")],
        "three probes": {"startupProbe", "readinessProbe", "livenessProbe"} <= container.keys(),
        "a memory limit": "memory" in container["resources"]["limits"],
        "a user other than root": pod["securityContext"]["runAsNonRoot"],
        "a read-only file system": container["securityContext"]["readOnlyRootFilesystem"],
        "time to drain": pod["terminationGracePeriodSeconds"] >= 35,
        "its ConfigMaps": {each["configMapRef"]["name"] for each in container["envFrom"] if "configMapRef" in each}
        <= config_maps,
        "a readiness probe that outlasts an outage": name != "agent-service"
        or container["readinessProbe"]["httpGet"]["path"] == "/q/health/group/routing",
        "a port for the probes of either SDK": name == "agent-service"
        or all({"name": f"{sdk}_HTTP_PORT", "value": "8080"} in container["env"] for sdk in ("QUARKUS", "TOOLBUS")),
        "scaling on its own lag": "replicas" in deployment["spec"]
        or scaled.get(name, {}).get("topic") == scaled.get(name, {}).get("consumerGroup") == topic,
    }
    yield from (f"lacks {rule}" for rule, kept in rules.items() if not kept)


def resource_faults(
    name: str, resources: list[Resource], given: dict[tuple[str, str], Any], seen: list[Resource]
) -> Iterator[str]:
    print(f"{name}: {len(resources)} resources")
    for resource in resources:
        faults = [] if resource in seen else list(schema_faults(resource, given))
        seen.append(resource)
        if resource["kind"] == "Secret" and not name.startswith("chart"):
            faults.append("is a secret, and none may be committed")
        if resource["kind"] == "Deployment":
            faults.extend(workload_faults(resource, resources))
        yield from (f"{name}: {chart.identity(resource)}: {each}" for each in faults)


def alert_faults() -> Iterator[str]:
    rules = load((CHART / "files/alerts.yaml").read_text(encoding="utf-8"))[0]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "rules.yaml").write_text(yaml.dump(rules), encoding="utf-8")
        tests = shutil.copy(CHECKS / "alerts-test.yaml", folder)
        for command in (["check", "rules", "rules.yaml"], ["test", "rules", tests]):
            if subprocess.call(["promtool", *command], cwd=folder) != 0:
                yield f"promtool {command[0]} failed"
    manual = (CHECKS / "../../docs/operations.md").read_text(encoding="utf-8")
    tested = (CHECKS / "alerts-test.yaml").read_text(encoding="utf-8")
    for alert in (rule["alert"] for group in rules["groups"] for rule in group["rules"]):
        if alert not in manual or alert not in tested:
            yield f"{alert} must be in docs/operations.md and in alerts-test.yaml"


def main() -> int:
    given = definitions(sys.argv[1:])
    seen: list[Resource] = []
    overlays = [*sorted((MANIFESTS / "overlays").iterdir()), MANIFESTS / "your-tool"]
    defaults, everything = template(), template(*chart.EVERYTHING)
    rendered = {overlay.name: chart.kustomize(overlay) for overlay in overlays}
    rendered |= {"chart with its defaults": defaults, "chart with most values": everything}
    faults = [fault for name, resources in rendered.items() for fault in resource_faults(name, resources, given, seen)]
    faults += [
        *chart.drift_faults(),
        *chart.refusal_faults(),
        *chart.value_faults(defaults, everything),
        *alert_faults(),
    ]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
