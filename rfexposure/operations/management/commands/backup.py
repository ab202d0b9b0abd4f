from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser

from rfexposure.errors import Refused
from rfexposure.operations.backup import write_backup
from rfexposure.storage import file_store


class Command(BaseCommand):
    help = "Write the database, documents and images to one file. The application can keep running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a new file")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        if path.exists():
            raise CommandError(f"{path} exists, and a backup replaces nothing. Choose another name.")
        if not path.parent.is_dir():
            raise CommandError(f"The folder {path.parent} does not exist.")
        try:
            manifest = write_backup(path)
        except Refused as refusal:
            raise CommandError(refusal.message) from None
        except file_store.STORAGE_ERRORS as error:
            raise CommandError(f"No backup was written to {path}: {error}") from None
        self.stdout.write(f"Wrote {path} ({manifest.summary}).")
        signing_key = settings.SIGNING_KEY_PATH or settings.DATA_DIR / "signing-key.p12"
        advice = "" if settings.PKCS11_MODULE else f" Keep a copy of {signing_key} apart."
        self.stdout.write(f"It holds neither the secret key nor the signing key.{advice}")
        if manifest.left_out:
            raise CommandError("\n".join(["The backup lacks these files, which are damaged:", *manifest.left_out]))
