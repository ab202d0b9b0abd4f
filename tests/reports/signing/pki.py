"""A local PKI from Certomancer, with OCSP, CRLs and timestamps on a free loopback port."""

from datetime import UTC, datetime, timedelta
from threading import Thread

from certomancer.integrations.animator import Animator, AnimatorArchStore
from certomancer.registry import ArchLabel, CertLabel, CertomancerConfig
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from werkzeug.serving import WSGIRequestHandler, make_server

from reports.signing import load_key
from tests.reports.signing.authority import rsa_key

SIGNER_DAYS = 30


def _day(offset):
    return f"{datetime.now(UTC) + timedelta(days=offset):%Y-%m-%dT%H:%M:%S%z}"


def _certificate(subject, issuer, days, usage, *extensions, **more):
    return {
        "subject": subject,
        "issuer": issuer,
        "validity": {"valid-from": _day(-10), "valid-to": _day(days)},
        "extensions": [
            {"id": "key_usage", "critical": True, "smart-value": {"schema": "key-usage", "params": usage}},
            *extensions,
        ],
        **more,
    }


def _access(**params):
    return {"id": "authority_information_access", "smart-value": {"schema": "aia-urls", "params": params}}


def _crl(name):
    return {
        "id": "crl_distribution_points",
        "smart-value": {"schema": "crl-dist-url", "params": {"crl-repo-names": [name]}},
    }


def _architecture():
    is_ca, ca_usage = (
        {"id": "basic_constraints", "critical": True, "value": {"ca": True}},
        ["key_cert_sign", "crl_sign"],
    )
    signs = ["digital_signature", "non_repudiation"]
    ocsp = _access(
        **{"ocsp-responder-names": ["ca"], "ca-issuer-links": [{"repo": "ca", "include-repo-authority": True}]}
    )
    root_link = _access(**{"ca-issuer-links": [{"repo": "root", "include-repo-authority": True}]})
    stamps = [{"id": "extended_key_usage", "critical": True, "value": ["time_stamping"]}, _crl("root"), root_link]
    answers = [{"id": "extended_key_usage", "value": ["ocsp_signing"]}, {"id": "ocsp_no_check"}]
    revocation = {"revoked-since": _day(-2), "reason": "key_compromise"}
    return {
        "keyset": "keys",
        "entities": {name: {"common-name": f"Test {name}"} for name in ("root", "ca", "lab", "ocsp", "tsa", "unit")},
        "certs": {
            "root": _certificate("root", "root", 4000, ca_usage, is_ca),
            "ca": _certificate("ca", "root", 3000, ca_usage, is_ca, _crl("root"), root_link),
            "ocsp": _certificate("ocsp", "ca", 3000, signs, *answers),
            "tsa": _certificate("tsa", "root", 3000, signs, *stamps),
            "unit": _certificate("unit", "root", 3000, signs, *stamps),
            "by-ocsp": _certificate("lab", "ca", SIGNER_DAYS, signs, ocsp),
            "by-crl": _certificate("lab", "ca", SIGNER_DAYS, signs, _crl("ca")),
            "by-both": _certificate("lab", "ca", SIGNER_DAYS, signs, ocsp, _crl("ca")),
            "by-nothing": _certificate("lab", "ca", SIGNER_DAYS, signs),
            "revoked": _certificate("lab", "ca", SIGNER_DAYS, signs, ocsp, revocation=revocation),
        },
        "services": {
            "ocsp": {"ca": {"for-issuer": "ca", "responder-cert": "ocsp", "signing-key": "ocsp"}},
            "crl-repo": {
                name: {"for-issuer": name, "signing-key": name, "simulated-update-schedule": "P7D"}
                for name in ("root", "ca")
            },
            "cert-repo": {name: {"for-issuer": name, "publish-issued-certs": False} for name in ("root", "ca")},
            "time-stamping": {name: {"signing-key": name, "signing-cert": name} for name in ("tsa", "unit")},
        },
    }


class _Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


class Pki:
    """`down` holds the services that answer 503: ocsp, crls, certs or tsa."""

    def __init__(self, folder):
        self.down, self.takes_turns, self._timestamps = set(), False, 0
        self._server = make_server("127.0.0.1", 0, self._serve, threaded=True, request_handler=_Quiet)
        address = f"http://127.0.0.1:{self._server.port}"
        self.timestamp_url = f"{address}/lab/tsa/tsa"
        names = _architecture()["entities"]
        for name in names:
            key = rsa_key() if name == "lab" else ec.generate_private_key(ec.SECP256R1())
            (folder / name).write_bytes(key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
        config = {
            "external-url-prefix": address,
            "keysets": {"keys": {"keys": {name: {"path": name} for name in names}}},
            "pki-architectures": {"lab": _architecture()},
        }
        architectures = CertomancerConfig(config, key_search_dir=str(folder)).pki_archs
        self._architecture = architectures[ArchLabel("lab")]
        self._animator = Animator(AnimatorArchStore(architectures), with_web_ui=False)

    def __enter__(self):
        Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()

    def certificate(self, label):
        return self._architecture.get_cert(CertLabel(label))

    def key_file(self, label="by-ocsp"):
        return self._architecture.package_pkcs12(CertLabel(label))

    def key(self, label="by-ocsp"):
        return load_key(self.key_file(label), "")

    def _serve(self, request, respond):
        service = request["PATH_INFO"].split("/")[2]
        if service in self.down:
            respond("503 Service Unavailable", [])
            return []
        if service == "tsa" and self.takes_turns:
            self._timestamps += 1
            request["PATH_INFO"] = f"/lab/tsa/{('tsa', 'unit')[self._timestamps % 2]}"
        return self._animator(request, respond)
