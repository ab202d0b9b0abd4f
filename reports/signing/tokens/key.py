"""A signing key that stays in a token or an HSM, reached through PKCS #11."""

import hashlib
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, TypeVar

import pkcs11
from asn1crypto import algos
from cryptography import x509
from pkcs11 import Attribute, KeyType, Mechanism, ObjectClass, TokenFlag
from pkcs11.util.ec import encode_ecdsa_signature

from reports.signing.errors import SigningError
from reports.signing.keys import TRIAL_MESSAGE, SigningKey, is_signature_of, require_fit
from reports.signing.tokens.pin_memory import PinMemory

Found = TypeVar("Found")
_WRONG_PIN = (pkcs11.PinIncorrect, pkcs11.PinInvalid, pkcs11.PinLenRange)
_LOCKED = "The token's PIN is locked. Unlock it with its maker's tool."
_TROUBLES = {
    pkcs11.PinLocked: _LOCKED,
    pkcs11.PinExpired: "The token's PIN has expired. Change it with its maker's tool.",
    pkcs11.DeviceRemoved: "The token was removed.",
    pkcs11.TokenNotPresent: "The token is not plugged in.",
}
# A module is started without locks of its own, so only one thread may be inside it.
_IN_MODULE = threading.Lock()


@dataclass(frozen=True, kw_only=True)
class TokenKey:
    module_path: str
    pin: str = field(repr=False)
    memory_folder: Path
    """Where a refused PIN is remembered, for every process that uses the token."""
    token_name: str = ""
    """Its label or serial number. It may be left out if there is only one token."""
    key_name: str = ""
    """Its label, or its id in hexadecimal. It may be left out if the token has only one key that signs."""

    @property
    def pin_memory(self) -> PinMemory:
        return PinMemory(self.memory_folder, f"{self.module_path}\0{self.token_name}\0{self.pin}")

    def signature_of(self, message: bytes) -> bytes:
        with self._session() as session:
            return self._sign(session, message)

    def load(self, more_certificates: Sequence[x509.Certificate] = (), *, at_any_risk: bool = False) -> SigningKey:
        """The key's certificate is the one that verifies its signature. `at_any_risk` may use up the PIN's last try."""
        with self._session(at_any_risk) as session:
            signature = self._sign(session, TRIAL_MESSAGE)
            certificates = [*_certificates_in(session), *more_certificates]
        own = [certificate for certificate in certificates if is_signature_of(certificate, signature, TRIAL_MESSAGE)]
        if not own:
            raise SigningError("The key's certificate is neither in the token nor in the file of certificates.")
        now = datetime.now(UTC)
        certificate = max(own, key=lambda each: (each.not_valid_before_utc <= now, each.not_valid_after_utc))
        require_fit(certificate)
        return SigningKey(self, certificate, _issuers_of(certificate, certificates))

    @contextmanager
    def _session(self, at_any_risk: bool = False) -> Iterator[pkcs11.Session]:
        """The module is started for each use, so a token that was unplugged, or a forked process, needs no care."""
        with _IN_MODULE, self.pin_memory.held() as memory:
            if memory.is_refused and not at_any_risk:
                raise SigningError(memory.REFUSED)
            module = self._module()
            try:
                token = self._token(module.get_slots(token_present=True))
                if token.flags & TokenFlag.USER_PIN_LOCKED:
                    raise SigningError(_LOCKED)
                if token.flags & TokenFlag.USER_PIN_FINAL_TRY and not at_any_risk:
                    raise SigningError(f"One more wrong PIN would lock the token, so none is tried. {memory.WAY_OUT}")
                with token.open(user_pin=self.pin) as session:
                    memory.forget()
                    yield session
            except _WRONG_PIN as error:
                memory.remember()
                raise SigningError(memory.REFUSED) from error
            except pkcs11.PKCS11Error as error:
                unforeseen = f"The token cannot be used: {type(error).__name__} {error}".rstrip() + "."
                raise SigningError(_TROUBLES.get(type(error), unforeseen)) from error
            finally:
                with suppress(pkcs11.PKCS11Error):
                    module.finalize()

    def _module(self) -> Any:
        try:
            return pkcs11.lib(self.module_path)
        except pkcs11.PKCS11Error as error:
            cause = str(error).rpartition(": ")[2] or type(error).__name__
            raise SigningError(f"The PKCS #11 module {self.module_path} cannot be started: {cause}.") from error

    def _token(self, slots: list[pkcs11.Slot]) -> pkcs11.Token:
        tokens = []
        for slot in slots:
            with suppress(pkcs11.TokenNotPresent, pkcs11.TokenNotRecognised):
                tokens.append(slot.get_token())
        named = [
            (token, token.label, token.serial.decode(errors="replace"))
            for token in tokens
            if token.flags & TokenFlag.TOKEN_INITIALIZED
        ]
        return _the_one("token", self.token_name, named)

    def _sign(self, session: pkcs11.Session, message: bytes) -> bytes:
        # The library's types do not know that these objects are keys.
        keys: list[Any] = list(session.get_objects({Attribute.CLASS: ObjectClass.PRIVATE_KEY, Attribute.SIGN: True}))
        key = _the_one("signing key", self.key_name, [(key, key.label, key.id.hex()) for key in keys])
        offered, digest = session.token.slot.get_mechanisms(), hashlib.sha256(message).digest()
        if key.key_type == KeyType.RSA:
            hashed = algos.DigestInfo({"digest_algorithm": {"algorithm": "sha256"}, "digest": digest}).dump()
            ways = {Mechanism.SHA256_RSA_PKCS: message, Mechanism.RSA_PKCS: hashed}
        elif key.key_type == KeyType.EC:
            ways = {Mechanism.ECDSA: digest, Mechanism.ECDSA_SHA256: message}
        else:
            raise SigningError("The token's key must be an RSA or an elliptic-curve (ECDSA) key.")
        mechanism = next((way for way in ways if way in offered), None)
        if mechanism is None:
            raise SigningError(f"The token offers neither of the mechanisms {' and '.join(way.name for way in ways)}.")
        signature = key.sign(ways[mechanism], mechanism=mechanism, pin=self.pin if _asks_each_time(key) else None)
        return bytes(encode_ecdsa_signature(signature) if key.key_type == KeyType.EC else signature)


def _the_one(what: str, name: str, found: list[tuple[Found, str, str]]) -> Found:
    """Each of `found` is a thing, its label and its number."""
    chosen = [thing for thing, label, number in found if name in ("", label) or name.lower() == number.lower()]
    if len(chosen) == 1:
        return chosen[0]
    if not found:
        raise SigningError(f"No {what} was found.")
    there = ", ".join(f"“{label}” ({number})" for _, label, number in found)
    fault = f"There is more than one {what}, so one must be named" if chosen else f"No {what} is named “{name}”"
    raise SigningError(f"{fault}. Found: {there}.")


def _asks_each_time(key: pkcs11.Object) -> bool:
    """As the keys of qualified certificates do."""
    try:
        return bool(key[Attribute.ALWAYS_AUTHENTICATE])
    except pkcs11.AttributeTypeInvalid:
        return False


def _certificates_in(session: pkcs11.Session) -> list[x509.Certificate]:
    certificates = []
    for stored in list(session.get_objects({Attribute.CLASS: ObjectClass.CERTIFICATE})):
        with suppress(ValueError):
            certificates.append(x509.load_der_x509_certificate(stored[Attribute.VALUE]))
    return certificates


def _issuers_of(certificate: x509.Certificate, candidates: list[x509.Certificate]) -> tuple[x509.Certificate, ...]:
    """A token may hold other people's certificates too, which do not belong in a report."""
    chain = [certificate]
    for link in chain:
        chain.extend(each for each in dict.fromkeys(candidates) if each.subject == link.issuer and each not in chain)
    return tuple(chain[1:])
