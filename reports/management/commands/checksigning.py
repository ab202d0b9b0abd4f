from argparse import ArgumentParser
from io import BytesIO
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from reportlab.pdfgen.canvas import Canvas

from reports import keys
from reports.signing import SigningError, VerificationError, sign, verify


class Command(BaseCommand):
    help = "Sign a test page as a report would be signed, and say what stands in the way if that fails."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--output", type=Path, metavar="PDF", help="keep the signed page, to open in a PDF reader")
        parser.add_argument(
            "--retry-pin",
            action="store_true",
            help="try the token's PIN once, even if it was refused before or this is its last try",
        )

    def handle(self, *args: Any, output: Path | None, retry_pin: bool, **options: Any) -> None:
        if keys.awaits_lab_name():
            raise CommandError("There is no key yet. The self-issued key is made once the lab has a name.")
        try:
            key = keys.current_key(retry_pin=retry_pin)
            signed = sign(
                _test_page(),
                key,
                reason="A test of signing",
                timestamp_url=settings.TIMESTAMP_URL,
                long_term=settings.LONG_TERM_VALIDATION,
            )
            found = verify(signed, [key.certificate_der])
            if output:
                output.write_bytes(signed)
        except (SigningError, VerificationError) as error:
            raise CommandError(str(error)) from error
        except OSError as error:
            raise CommandError(f"{output} cannot be written: {error.strerror}.") from error
        self.stdout.write("Signing works.")
        self.stdout.write(f"  Signer:    {key.subject}")
        self.stdout.write(f"  Expires:   {key.expires_at:%Y-%m-%d}")
        self.stdout.write(f"  SHA-256:   {key.fingerprint_sha256}")
        self.stdout.write(f"  Level:     PAdES {found.long_term or ('B-T' if found.timestamped else 'B-B')}")


def _test_page() -> bytes:
    canvas = Canvas(BytesIO())
    canvas.drawString(72, 720, "A test of signing. This page is not a report.")
    return bytes(canvas.getpdfdata())  # type: ignore[no-untyped-call]
