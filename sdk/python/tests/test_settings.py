from pathlib import Path

import pytest
from confluent_kafka import Producer

from toolbus._kafka import open_client
from toolbus._settings import Settings, SettingsError

REMOTE = {"TOOLBUS_URL": "http://a:1/, https://b", "TOOLBUS_TOKEN": "secret\n", "KAFKA_BOOTSTRAP_SERVERS": "k:9092"}


def read(environ: dict[str, str], cwd: Path = Path("/")) -> Settings:
    return Settings.read("people", {}, environ, cwd)


def test_finds_a_local_stack_above_the_working_directory(tmp_path: Path) -> None:
    (tmp_path / ".toolbus").mkdir()
    (tmp_path / ".toolbus/local.json").write_text('{"url": "http://127.0.0.1:1", "token": "t", "kafka": "k:2"}')

    settings = read({}, tmp_path / "a/b")

    assert (settings.urls, settings.token, settings.kafka) == (
        ["http://127.0.0.1:1"],
        "t",
        {"bootstrap.servers": "k:2"},
    )
    with pytest.raises(SettingsError, match="No local stack is up in elsewhere"):
        read({"TOOLBUS_DATA": "elsewhere"}, tmp_path)


def test_takes_the_java_clients_security_settings() -> None:
    settings = read(
        REMOTE
        | {
            "KAFKA_SECURITY_PROTOCOL": "SASL_SSL",
            "KAFKA_SASL_JAAS_CONFIG": r'a.PlainLoginModule required username="people" password="se\"c ret";',
            "KAFKA_SSL_TRUSTSTORE_TYPE": "PEM",
            "KAFKA_SSL_TRUSTSTORE_LOCATION": "/ca.crt",
        }
    )

    assert (settings.urls, settings.token) == (["http://a:1", "https://b"], "secret")
    assert settings.kafka == {
        "bootstrap.servers": "k:9092",
        "security.protocol": "SASL_SSL",
        "sasl.username": "people",
        "sasl.password": 'se"c ret',
        "ssl.ca.location": "/ca.crt",
    }
    assert "ret" not in repr(settings)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("TOOLBUS_URL", "agent-service:8080"),
        ("TOOLBUS_TOKEN", ""),
        ("TOOLBUS_TOKEN", "Bearer x"),
        ("KAFKA_BOOTSTRAP_SERVERS", ""),
        ("TOOLBUS_FORCE", "yes"),
        ("TOOLBUS_CONCURRENCY", "0"),
        ("TOOLBUS_DRAIN_TIMEOUT", "soon"),
    ],
)
def test_names_the_wrong_variable(name: str, value: str) -> None:
    with pytest.raises(SettingsError, match=name):
        read(REMOTE | {name: value})


def test_skips_a_stray_kafka_variable_but_no_security_setting() -> None:
    assert isinstance(open_client(Producer, {"home": "/opt/kafka", "service.host": "x"}), Producer)
    with pytest.raises(SettingsError, match=r"ssl\.keystore\.tpye"):
        open_client(Producer, {"ssl.keystore.tpye": "PEM"})
