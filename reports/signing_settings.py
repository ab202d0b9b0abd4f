"""The settings of signatures, from the environment. docs/signing.md lists the variables."""

from django.core.exceptions import ImproperlyConfigured

from rfexposure.runtime import environment

_LONG_TERM_LEVELS = {"off": "", "b-lt": "B-LT", "b-lta": "B-LTA"}


def signing_settings() -> dict[str, str]:
    level = environment.choice("RFEXPOSURE_LONG_TERM_VALIDATION", tuple(_LONG_TERM_LEVELS), "off")
    found = {
        "PKCS11_MODULE": environment.text("RFEXPOSURE_PKCS11_MODULE"),
        "PKCS11_TOKEN": environment.text("RFEXPOSURE_PKCS11_TOKEN"),
        "PKCS11_KEY": environment.text("RFEXPOSURE_PKCS11_KEY"),
        "PKCS11_PIN": environment.text("RFEXPOSURE_PKCS11_PIN"),
        "PKCS11_CERTIFICATES_PATH": environment.text("RFEXPOSURE_PKCS11_CERTIFICATES_PATH"),
    }
    has_token, has_file = bool(found["PKCS11_MODULE"]), bool(environment.text("RFEXPOSURE_SIGNING_KEY_PATH"))
    if has_token and has_file:
        raise ImproperlyConfigured("RFEXPOSURE_PKCS11_MODULE and RFEXPOSURE_SIGNING_KEY_PATH are both set. Keep one.")
    if has_token and not found["PKCS11_PIN"]:
        raise ImproperlyConfigured("RFEXPOSURE_PKCS11_PIN must be set when RFEXPOSURE_PKCS11_MODULE is.")
    if not has_token and any(found.values()):
        # Otherwise reports would be signed with the self-issued key, and nobody would be told.
        raise ImproperlyConfigured("RFEXPOSURE_PKCS11_MODULE must be set when another RFEXPOSURE_PKCS11 variable is.")
    if level != "off" and not environment.text("RFEXPOSURE_TIMESTAMP_URL"):
        raise ImproperlyConfigured("RFEXPOSURE_LONG_TERM_VALIDATION needs RFEXPOSURE_TIMESTAMP_URL.")
    if level != "off" and not (has_token or has_file):
        raise ImproperlyConfigured(
            "RFEXPOSURE_LONG_TERM_VALIDATION needs a key from a certificate authority: "
            "set RFEXPOSURE_SIGNING_KEY_PATH or RFEXPOSURE_PKCS11_MODULE."
        )
    return found | {"LONG_TERM_VALIDATION": _LONG_TERM_LEVELS[level]}
