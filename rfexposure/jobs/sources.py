"""For the reviewer: the files that a revision froze, each with the declared figures that were taken from it."""

from typing import Any, NamedTuple

from reports.models import Revision
from reports.snapshot import AttachedFile
from rfexposure.equipment.attachments.models import Attachment
from rfexposure.jobs.declared_data import Fact, figures_for_the_lab

SHOWN_MODES = 50
_SOURCE_KEYS = ("source", "measurement_source")


class Figures(NamedTuple):
    subject: str
    facts: list[Fact]


class Source(NamedTuple):
    file: AttachedFile
    attachment: Attachment | None
    references: list[str]
    figures: list[Figures]
    unshown_count: int


def sources_of(revision: Revision) -> list[Source]:
    """Files that a reference points to come first."""
    declaration, frozen = revision.outline.declaration, revision.outline.attachments
    held = {each.sha256: each for each in Attachment.objects.filter(eut=revision.report.eut_id)} if frozen else {}
    modes = [(radio["name"], mode) for radio in declaration["radios"] for mode in radio["modes"]]
    found = []
    for file in frozen:
        numbers = [
            each["number"] for each in declaration.get("references", []) if each.get("attachment") == file.sha256
        ]
        citing = [(radio, mode) for radio, mode in modes if any(mode.get(key) in numbers for key in _SOURCE_KEYS)]
        figures = [Figures(f"{radio}, {mode['name']}", _taken(mode, numbers)) for radio, mode in citing[:SHOWN_MODES]]
        found.append(Source(file, held.get(file.sha256), numbers, figures, len(citing) - len(figures)))
    return sorted(found, key=lambda source: not source.references)


def references_without_file(revision: Revision) -> list[str]:
    """Those that point to a file which the EUT did not have, as after the import of another EUT's export."""
    held = {None, *(file.sha256 for file in revision.outline.attachments)}
    references = revision.outline.declaration.get("references", [])
    return [reference["number"] for reference in references if reference.get("attachment") not in held]


def _taken(mode: dict[str, Any], numbers: list[str]) -> list[Fact]:
    """A mode names one source for its measurements, and one for the rest."""
    taken = {}
    for key, value in mode.items():
        source_key = "measurement_source" if key.startswith(("measure", "sar_test")) else "source"
        if mode.get(source_key) in numbers and key not in _SOURCE_KEYS:
            taken[key] = value
    return figures_for_the_lab(taken)
