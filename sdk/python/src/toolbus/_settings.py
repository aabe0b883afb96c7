import json
import re
from collections.abc import Mapping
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
    def read(service: str, kafka: Mapping[str, Any], environ: Mapping[str, str], cwd: Path) -> "Settings":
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
        port = _number(env, "TOOLBUS_HTTP_PORT", 0)
        return Settings(
            service=env.get("TOOLBUS_SERVICE", service),
            urls=[_url(url) for url in _split(env["TOOLBUS_URL"])],
            token=env["TOOLBUS_TOKEN"],
            kafka=client,
            shared_with=_split(env["TOOLBUS_SHARED_WITH"]) if "TOOLBUS_SHARED_WITH" in env else None,
            force=_flag(env, "TOOLBUS_FORCE"),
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
    where = data or ".toolbus, here or above"
    raise SettingsError(
        f"No local stack is up in {where}. Run `toolbus up` and set TOOLBUS_DATA to its data folder, "
        "or set TOOLBUS_URL."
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


def _flag(env: Mapping[str, str], name: str) -> bool:
    value = env.get(name, "false")
    if value.lower() not in ("true", "false"):
        raise SettingsError(f"{name} is '{value}'. Set it to true or false.")
    return value.lower() == "true"


def _number(env: Mapping[str, str], name: str, default: int, unit: str = "") -> int:
    if name not in env:
        return default
    digits = env[name].removesuffix(unit)
    if not digits.isdecimal() or int(digits) < 1:
        raise SettingsError(f"{name} is '{env[name]}'. Set it to a whole number, 1{unit} or more.")
    return int(digits)
