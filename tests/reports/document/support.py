"""The words of a report, read from its description. No page is set, so it is quick."""

from msgspec.structs import replace

from reports.document import blocks
from reports.document.job import Job
from reports.document.opening.cover import cover
from reports.document.pictures import image_hashes
from reports.document.report import describe
from reports.snapshot import Answer, Confirmation
from tests.reports.pdf.samples import RELEASE, snapshot_of

FCC, V06, ISED, EU, UK = "fcc-1.1307", "fcc-kdb447498-v06", "ised-rss102-6", "eu-red", "uk-rer"
SOURCE = "the printed copy DOC-12"
WLAN = {"name": "11n", "frequency_mhz": [2412, 2462], "conducted_dbm": 18, "tolerance_db": 1, "gain_dbi": 2}


def radios(**modes):
    return [{"name": name, "modes": own if isinstance(own, list) else [own]} for name, own in modes.items()]


def release_of(snapshot):
    """As approval leaves it: every table that the verdict needs is confirmed, and every warning answered."""
    result = snapshot.result
    warnings = [finding for finding in result.findings if finding.severity == "warning"]
    return replace(
        RELEASE,
        confirmations=tuple(
            Confirmation(id, SOURCE, "Reviewer", RELEASE.approved_on) for id in result.unverified_tables
        ),
        answers=tuple(
            Answer(w.code, w.where, w.subject, w.message, f"Seen to {w.code}.", "Reviewer") for w in warnings
        ),
    )


def described(snapshot, release):
    job, whole = Job(snapshot, release, dict.fromkeys(image_hashes(snapshot), b"")), blocks.Blocks()
    cover(whole, job)
    return flattened([*whole, *describe(job)])


def flattened(parts):
    return [
        leaf for part in parts for leaf in (flattened(part.blocks) if isinstance(part, blocks.Together) else [part])
    ]


def _words(part):
    if not isinstance(part, blocks.Table):
        return " ".join(blocks.Blocks([part]).texts())
    kept = blocks.printed_columns(part.columns, part.rows)
    rows = [[column.title for column in part.columns], *part.rows]
    cells = (cell for row in rows for cell in (row if isinstance(row, blocks.Band) else [row[i] for i in kept]))
    return " ".join(cell if isinstance(cell, str) else cell[0] for cell in cells)


def text_of(snapshot, release):
    return " ".join(" ".join(map(_words, described(snapshot, release))).split())


def issued(declaration, **more):
    snapshot = snapshot_of(declaration, **more)
    return text_of(snapshot, release_of(snapshot))


def conclusion(declaration, **more):
    text = issued(declaration, **more)
    return text[text.index("Conclusion") :]


def table_under(heading, snapshot):
    """Each line of the first table after that heading, by column title."""
    parts = described(snapshot, release_of(snapshot))
    start = next(
        n for n, part in enumerate(parts) if isinstance(part, blocks.Heading) and part.title.startswith(heading)
    )
    table = next(part for part in parts[start:] if isinstance(part, blocks.Table))
    titles = [column.title for column in table.columns]
    return [dict(zip(titles, row, strict=True)) for row in table.rows if not isinstance(row, blocks.Band)]
