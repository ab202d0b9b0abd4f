import json
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError

from reports.models import Impact, ImpactRun
from reports.workflow import impact_runs
from rfexposure.calculation.output import display


class Command(BaseCommand):
    help = (
        "Evaluate each current issued report again under today's engine and tables, and list those whose verdict, "
        "figures or warnings would differ, worst first. Nothing issued is changed, and no client is told."
    )
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", dest="as_json", help="write the list as JSON")

    def handle(self, *args: Any, as_json: bool, verbosity: int, **options: Any) -> None:
        try:
            run = impact_runs.open_run(None)
            while (run := impact_runs.advance(run.pk)).is_running:
                if verbosity:
                    self.stderr.write(f"Evaluated {run.assessed:,} of {run.total:,}", style_func=str)
            impacts = list(impact_runs.impacts_of(run))
        except DatabaseError as error:
            raise CommandError(
                f"The laboratory's records cannot be read ({error}). Is {settings.DATA_DIR}, or DATABASE_URL, that of "
                "the installation, and has `rfexposure migrate` been run since the upgrade?"
            ) from error
        if as_json:
            found = {"engine_version": run.engine_version, "assessed": run.assessed}
            self.stdout.write(json.dumps(found | {"affected": list(map(_as_json, impacts))}, ensure_ascii=False))
        else:
            self._write(run, impacts)

    def _write(self, run: ImpactRun, impacts: list[Impact]) -> None:
        for impact in impacts:
            revision = impact.revision
            now = display.verdict(impact.verdict_now) if impact.verdict_now else "no result"
            self.stdout.write(f"{revision}, {revision.product_name} ({revision.report.client})")
            self.stdout.write(f"  {impact}: issued as {display.verdict(revision.verdict)}, now {now}")
            for cause in impact.causes:
                self.stdout.write(f"  Cause: {cause}")
            for difference in impact.differences:
                self.stdout.write(f"    {difference}")
        self.stdout.write(
            f"Current reports evaluated again with engine {run.engine_version}: {run.assessed:,}. "
            f"Would differ: {run.affected:,}."
        )
        if impacts:
            self.stdout.write(f"Start their new revisions at {settings.BASE_URL}/impact/")


def _as_json(impact: Impact) -> dict[str, object]:
    return {
        "report_number": impact.revision.report.number,
        "revision": impact.revision_id,
        "revision_number": impact.revision.number,
        "severity": impact.severity_code,
        "verdict_issued": impact.revision.verdict,
        "verdict_now": impact.verdict_now or None,
        "causes": impact.causes,
        "differences": impact.differences,
    }
