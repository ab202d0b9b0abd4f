from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from rfexposure.errors import Refused
from rfexposure.operations.backup import restore
from rfexposure.storage import file_store


class Command(BaseCommand):
    help = "Load a backup into an empty installation: all of it, or nothing."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a file that the backup command wrote")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            manifest = restore(options["file"])
        except Refused as refusal:
            raise CommandError(f"Nothing was restored. {refusal.message}") from None
        except file_store.STORAGE_ERRORS as error:
            raise CommandError(f"Nothing was restored. Storage failed: {error}") from None
        self.stdout.write(f"Restored the backup of {manifest.created_at:%Y-%m-%d %H:%M} UTC ({manifest.summary}).")
        self.stdout.write("A backup holds no signing key. Put yours back before starting, or a new one is generated.")
        for damage in manifest.left_out:
            self.stderr.write(f"Already damaged when the backup was made: {damage}")
