"""Abbreviations, attachments and the end mark."""

import re

from reports.document import wording
from reports.document.blocks import Blocks, EndMark, Glossary, Heading, Note, Together, Writer
from reports.document.job import Job

ABBREVIATIONS = {
    "APD": "Absorbed power density",
    "CFR": "Code of Federal Regulations",
    "dBi": "Decibels relative to an isotropic antenna",
    "dBm": "Decibels relative to one milliwatt",
    "EIRP": "Equivalent isotropically radiated power",
    "ERP": "Effective radiated power",
    "FCC": "Federal Communications Commission",
    "FVIN": "Firmware version identification number",
    "HMN": "Host marketing name",
    "HVIN": "Hardware version identification number",
    "IC": "Prefix of an ISED certification number",
    "IPD": "Incident power density",
    "ISED": "Innovation, Science and Economic Development Canada",
    "KDB": "The FCC's Knowledge Database",
    "MPE": "Maximum permissible exposure",
    "OET": "The FCC's Office of Engineering and Technology",
    "PMN": "Product marketing name",
    "RF": "Radio frequency",
    "RMS": "Root mean square",
    "RSS": "Radio Standards Specification",
    "SAR": "Specific absorption rate",
    "SPLSR": "SAR to peak location separation ratio",
    "UWB": "Ultra-wideband",
}
_ABBREVIATION = re.compile(rf"\b(?:{'|'.join(ABBREVIATIONS)})\b")


def abbreviations(flow: Writer, annex: Writer) -> None:
    """Adds those that either has printed to `flow`."""
    printed = "\n".join({*flow.texts(), *annex.texts()})
    found = {"RF", *_ABBREVIATION.findall(printed)}
    parts = Blocks(
        [Heading("Abbreviations"), Glossary([entry for entry in ABBREVIATIONS.items() if entry[0] in found])]
    )
    if wording.DAGGER in printed:
        parts.add(Note(wording.DAGGER_MEANING))
    flow.add(Together(parts))


def end(flow: Writer, job: Job) -> None:
    notes = ["The declared data and the unrounded result, with its tables, are attached to the PDF as JSON files."]
    if job.release is not None:
        notes.append(f"SHA-256 of the approved content: {job.release.content_sha256}")
    flow.add(Note(wording.lines(*notes)), EndMark("End of report"))
