"""A certificate authority and a timestamp server for tests."""

import ssl
import threading
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer
from ipaddress import ip_address

from asn1crypto import keys, tsp
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, pkcs12
from cryptography.x509.oid import NameOID
from pyhanko.sign.timestamps import DummyTimeStamper

ROOT_KEY = ec.generate_private_key(ec.SECP256R1())


@cache
def rsa_key():
    return rsa.generate_private_key(65537, 2048)


def _name(common_name):
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, common_name)])


def certify(private_key, name, days=(-1, 30), extension=None):
    start, end = (datetime.now(UTC) + timedelta(days=offset) for offset in days)
    builder = x509.CertificateBuilder(
        _name("Test root"), _name(name), private_key.public_key(), x509.random_serial_number(), start, end
    )
    return (builder.add_extension(extension, critical=True) if extension else builder).sign(ROOT_KEY, hashes.SHA256())


ROOT = certify(ROOT_KEY, "Test root", (-999, 999), x509.BasicConstraints(ca=True, path_length=None))


def key_file(private_key=None, *, password="", **certificate):
    private_key = private_key or ec.generate_private_key(ec.SECP384R1())
    encryption = serialization.BestAvailableEncryption(password.encode()) if password else NoEncryption()
    signer = certify(private_key, "Test laboratory", **certificate)
    return pkcs12.serialize_key_and_certificates(None, private_key, signer, [ROOT], encryption)


def tls_context(folder):
    """For a server on 127.0.0.1 with a certificate from the test root, which is left in root.pem."""
    key = ec.generate_private_key(ec.SECP256R1())
    names = x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))])
    pem = certify(key, "Test server", extension=names).public_bytes(Encoding.PEM)
    (folder / "server.pem").write_bytes(pem + key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
    (folder / "root.pem").write_bytes(ROOT.public_bytes(Encoding.PEM))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "server.pem")
    return context


def timestamp(request):
    certificate = Certificate.load(certify(rsa_key(), "Test timestamps").public_bytes(Encoding.DER))
    key = keys.PrivateKeyInfo.load(rsa_key().private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption()))
    return 200, DummyTimeStamper(certificate, key).request_tsa_response(tsp.TimeStampReq.load(request)).dump()


@contextmanager
def timestamp_server(answer=timestamp, media_type="application/timestamp-reply", tls=None, requests=None):
    """Yields the address of a server on a free loopback port. `answer` maps a request to a status and a body."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            if requests is not None:
                requests.append((self.path, self.headers))
            status, body = answer(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(status)
            self.send_header("Content-Type", media_type)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http{'s' if tls else ''}://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
