"""A SoftHSM token in a folder of the test's own."""

import subprocess
from contextlib import contextmanager
from pathlib import Path

import pkcs11
import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from pkcs11.util.ec import decode_ec_private_key
from pkcs11.util.rsa import decode_rsa_private_key
from pkcs11.util.x509 import decode_x509_certificate

PIN = "test-pin-7391"
_PLACES = ("/usr/lib/softhsm", "/usr/lib64/pkcs11", "/usr/local/lib/softhsm", "/opt/homebrew/lib/softhsm")


class SoftHsm:
    def __init__(self, folder, monkeypatch):
        modules = [Path(place) / "libsofthsm2.so" for place in _PLACES]
        self.module = next((str(module) for module in modules if module.exists()), None)
        if self.module is None:
            pytest.skip("softhsm2 is not installed")
        (folder / "tokens").mkdir()
        self.configuration = folder / "softhsm2.conf"
        self.configuration.write_text(f"directories.tokendir = {folder / 'tokens'}\nlog.level = ERROR\n")
        monkeypatch.setenv("SOFTHSM2_CONF", str(self.configuration))
        self.add_token("Lab token")

    def add_token(self, label):
        command = ["softhsm2-util", "--init-token", "--free", "--label", label, "--pin", PIN, "--so-pin", PIN]
        subprocess.run(command, check=True, capture_output=True)

    @contextmanager
    def session(self, pin=PIN):
        module = pkcs11.lib(self.module)
        try:
            with module.get_token(token_label="Lab token").open(rw=True, user_pin=pin) as session:
                yield session
        finally:
            module.finalize()

    def store(self, private_key, *certificates, label="Reports", asks_each_time=False):
        """The key cannot be read out again."""
        attribute = pkcs11.Attribute
        with self.session() as session:
            if private_key:
                decode = decode_rsa_private_key if isinstance(private_key, rsa.RSAPrivateKey) else decode_ec_private_key
                der = private_key.private_bytes(Encoding.DER, PrivateFormat.TraditionalOpenSSL, NoEncryption())
                guarded = {attribute.TOKEN: True, attribute.SIGN: True, attribute.SENSITIVE: True}
                named = {attribute.LABEL: label, attribute.ID: label.encode()[:2]}
                session.create_object(decode(der) | guarded | named | {attribute.ALWAYS_AUTHENTICATE: asks_each_time})
            for certificate in certificates:
                stored = decode_x509_certificate(certificate.public_bytes(Encoding.DER))
                session.create_object(stored | {attribute.TOKEN: True})
