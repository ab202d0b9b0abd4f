"""Celery, the cache and /readyz on a Redis of the test's own: with TLS, with options, full and read-only."""

import json
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from tests.stack.compose import SERVICES
from tests.stack.conftest import skipping_if_unavailable
from tests.stack.lab import Lab, fetch, seed
from tests.stack.processes import free_port
from tests.stack.servers import RedisServer

TRY_EACH_CLIENT = """
import json
from django.core.cache import caches
from rfexposure.celery import app
from rfexposure.operations import health

def outcome(use):
    try:
        use()
    except Exception as error:
        return str(error)
    return "ok"

uses = [lambda: app.send_task("reports.tasks.sweep", retry=False), lambda: caches["shared"].set("key", 1)]
print(json.dumps([outcome(use) for use in (*uses, health._probe_broker)]))
"""


def write_certificate(folder):
    """Self-signed, for 127.0.0.1 alone."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=Redis")
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1))
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]), False)
    pem, plain = serialization.Encoding.PEM, serialization.NoEncryption()
    (folder / "redis.crt").write_bytes(builder.sign(key, hashes.SHA256()).public_bytes(pem))
    (folder / "redis.key").write_bytes(key.private_bytes(pem, serialization.PrivateFormat.PKCS8, plain))
    return folder / "redis.crt", folder / "redis.key"


@pytest.fixture
def redis(tmp_path):
    certificate, key = write_certificate(tmp_path)
    tls_port = free_port()
    tls = ("--tls-port", tls_port, "--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no")
    with skipping_if_unavailable(), RedisServer(tmp_path, *tls) as server:
        server.tls_port, server.certificate = tls_port, certificate
        yield server


@pytest.mark.parametrize(
    ("url", "outcome"),
    [
        ("rediss://127.0.0.1:{tls_port}/0", "self-signed certificate"),
        ("rediss://localhost:{tls_port}/0?ssl_ca_certs={certificate}", "Hostname mismatch"),
        ("rediss://127.0.0.1:{tls_port}/0?ssl_ca_certs={certificate}", "ok"),
        ("rediss://127.0.0.1:{tls_port}/0?ssl_cert_reqs=CERT_NONE", "ok"),
        ("redis://127.0.0.1:{port}/0?socket_timeout=5&health_check_interval=10&socket_keepalive=true", "ok"),
    ],
)
def test_celery_the_cache_and_the_probe_agree(installation, redis, url, outcome):
    tried = installation.manage("shell", "--no-imports", "-c", TRY_EACH_CLIENT, REDIS_URL=url.format(**vars(redis)))

    assert [each == "ok" if outcome == "ok" else outcome in each for each in json.loads(tried.stdout)] == [True] * 3
    assert redis.client.llen("reports") == (outcome == "ok")


def test_a_report_is_issued_over_tls_and_readiness_follows_what_redis_takes(installation, redis, silent_server, pdfsig):
    options = f"ssl_ca_certs={redis.certificate}&socket_timeout=5"
    installation.environment["REDIS_URL"] = f"rediss://127.0.0.1:{redis.tls_port}/1?{options}"
    lab = Lab(installation.serve().address, seed(installation), installation.folder)
    worker = installation.start("worker", SERVICES["worker"]["command"])
    lab.issued_once(lab.approve())
    worker.kill()

    def broker():
        response = fetch(f"{lab.address}/readyz")
        return response.status_code, response.json()["checks"]["broker"]

    assert broker() == (200, "ok")
    redis.client.config_set("maxmemory", 1)
    assert broker() == (503, "failed")
    assert lab.approve()["state"] == "approved"
    redis.client.config_set("maxmemory", 0)
    assert broker() == (200, "ok")
    redis.client.replicaof("127.0.0.1", silent_server.port)
    assert broker() == (503, "failed")
    assert "maxmemory" in installation.logs()
