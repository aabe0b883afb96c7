import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit


class SettingsError(Exception):
    """Its message names the setting and the remedy."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The same environment variables as the Java SDK reads."""

    service: str
    urls: list[str]
    token: str = field(repr=False)
    kafka: dict[str, Any] = field(repr=False)
    shared_with: list[str] | None
    force: bool
    concurrency: int
    drain_seconds: int
    http_address: tuple[str, int] | None

    @staticmethod
    def read(
        service: str, shared_with: Sequence[str] | None, kafka: Mapping[str, Any], environ: Mapping[str, str], cwd: Path
    ) -> "Settings":
        env = {name: value.strip() for name, value in environ.items() if value.strip()}
        if "TOOLBUS_URL" not in env:
            env = _local_stack(env.get("TOOLBUS_DATA"), cwd) | env
        if "TOOLBUS_TOKEN" not in env:
            raise SettingsError("TOOLBUS_TOKEN is not set. Set it to a worker token of the service's team.")
        if not re.fullmatch(r"[!-~]+", env["TOOLBUS_TOKEN"]):
            raise SettingsError("TOOLBUS_TOKEN has spaces or other characters that no token has. Copy it again.")
        client = _kafka(env) | dict(kafka)
        if "bootstrap.servers" not in client:
            raise SettingsError("KAFKA_BOOTSTRAP_SERVERS is not set. Set it to a broker's host:port.")
        if "TOOLBUS_SHARED_WITH" in env:
            shared_with = _split(env["TOOLBUS_SHARED_WITH"])
        port = _number(env, "TOOLBUS_HTTP_PORT", 0)
        return Settings(
            service=env.get("TOOLBUS_SERVICE", service),
            urls=[_url(url) for url in _split(env["TOOLBUS_URL"])],
            token=env["TOOLBUS_TOKEN"],
            kafka=client,
            shared_with=None if shared_with is None else list(shared_with),
            force=env.get("TOOLBUS_FORCE", "").lower() == "true",
            concurrency=_number(env, "TOOLBUS_CONCURRENCY", 64),
            drain_seconds=_number(env, "TOOLBUS_DRAIN_TIMEOUT", 25, unit="s"),
            http_address=(env.get("TOOLBUS_HTTP_HOST", "0.0.0.0"), port) if port else None,
        )


def _local_stack(data: str | None, cwd: Path) -> dict[str, str]:
    directories = [cwd / data] if data else [parent / ".toolbus" for parent in (cwd, *cwd.parents)]
    for file in (directory / "local.json" for directory in directories):
        if file.is_file():
            try:
                stack = json.loads(file.read_bytes())
                return {
                    "TOOLBUS_URL": stack["url"],
                    "TOOLBUS_TOKEN": stack["token"],
                    "KAFKA_BOOTSTRAP_SERVERS": stack["kafka"],
                }
            except (OSError, ValueError, KeyError, TypeError):
                raise SettingsError(
                    f"Cannot read url, token and kafka from {file}. Restart `toolbus up`, or set TOOLBUS_URL."
                ) from None
    raise SettingsError(
        "No orchestrator: TOOLBUS_URL is not set and no local stack was found. "
        "Set it, or run `toolbus up` in this directory or one above."
    )


def _kafka(env: Mapping[str, str]) -> dict[str, Any]:
    """Also takes the Java client's spelling of a password and a PEM trust store, so one Secret serves both SDKs."""
    settings = {
        name.removeprefix("KAFKA_").lower().replace("_", "."): value
        for name, value in env.items()
        if name.startswith("KAFKA_")
    }
    for key, _, value in re.findall(
        r"""\b(username|password)\s*=\s*(["'])((?:\\.|[^\\])*?)\2""", settings.pop("sasl.jaas.config", "")
    ):
        settings.setdefault(f"sasl.{key}", re.sub(r"\\(.)", r"\1", value))
    if settings.get("ssl.truststore.type", "").upper() == "PEM":
        del settings["ssl.truststore.type"]
        renamed = {"ssl.truststore.location": "ssl.ca.location", "ssl.truststore.certificates": "ssl.ca.pem"}
        return {renamed.get(name, name): value for name, value in settings.items()}
    return settings


def _split(text: str) -> list[str]:
    return re.split(r"[\s,]+", text.strip(", "))


def _url(text: str) -> str:
    if not re.fullmatch(r"https?://(\[[\w:.]+\]|[\w.-]+)(:\d{1,5})?/?", text):
        raise SettingsError(f"TOOLBUS_URL has '{text}'. Write it like http://agent-service:8080.")
    return urlsplit(text)._replace(path="").geturl()


def _number(env: Mapping[str, str], name: str, default: int, unit: str = "") -> int:
    if name not in env:
        return default
    digits = env[name].removesuffix(unit)
    if not digits.isdecimal() or int(digits) < 1:
        raise SettingsError(f"{name} is '{env[name]}'. Set it to a whole number, 1{unit} or more.")
    return int(digits)
