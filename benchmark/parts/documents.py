"""The report and the certificate, rendered and signed, against LibreOffice converting them from .docx files."""

from collections.abc import Callable, Iterator
from functools import partial
from io import BytesIO
from pathlib import Path
from statistics import median

from pypdf import PdfReader

from benchmark import office
from benchmark.devices import small_and_large
from benchmark.figures import Figure, in_turns
from benchmark.word_files import word_files
from reports.pdf import render_certificate, render_report
from reports.pdf.typeset.formula import formula
from reports.pdf.typeset.qr import qr_code
from reports.signing import SigningKey, generate_self_issued, load_key, sign
from reports.signing.appending import appearance
from reports.snapshot import Snapshot
from tests.reports.pdf.samples import RELEASE, snapshot_of

LEAST_FACTOR = 10
ROUNDS = 9
RENDERERS = {"report": render_report, "certificate": render_certificate}


def measure(folder: Path) -> Iterator[Figure]:
    key = load_key(generate_self_issued("Example Test Lab"), "")
    starting = office.started_each_time(folder / "starting")
    with office.kept_running(folder / "running") as running:
        for device, declaration in small_and_large().items():
            snapshot = snapshot_of(declaration)
            sources = word_files(snapshot, RELEASE, folder)
            issue = partial(_issue, snapshot.to_json(), key)
            works = (issue, partial(starting, sources), partial(running, sources))
            own_ms, starting_ms, running_ms = map(median, in_turns(ROUNDS, *works))
            yield Figure(f"{device}: rfexposure, signed", f"{own_ms:,.0f} ms, {_extent(issue)}")
            yield Figure(f"{device}: what LibreOffice made", _extent(works[2]))
            yield _factor(f"{device}: LibreOffice, its start-up included", starting_ms, own_ms)
            yield _factor(f"{device}: LibreOffice, already running", running_ms, own_ms)


def _issue(snapshot_json: str, key: SigningKey) -> list[bytes]:
    # Every real report has an address, figures and a time of signing of its own.
    for remembered in (qr_code, formula, appearance._stamp_objects):
        remembered.cache_clear()
    snapshot = Snapshot.from_json(snapshot_json)
    return [sign(render(snapshot, RELEASE, {}), key, reason="Approved") for render in RENDERERS.values()]


def _extent(make: Callable[[], list[bytes]]) -> str:
    pages = [page for pdf in make() for page in PdfReader(BytesIO(pdf)).pages]
    characters = sum(len("".join(page.extract_text().split())) for page in pages)
    return f"{len(pages)} pages, {characters:,} characters"


def _factor(what: str, office_ms: float, own_ms: float) -> Figure:
    factor = office_ms / own_ms
    return Figure(what, f"{factor:.1f} × as long ({office_ms:,.0f} ms)", f"≥ {LEAST_FACTOR} ×", factor >= LEAST_FACTOR)
