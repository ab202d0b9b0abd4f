"""A laboratory's report form, as a revision freezes it.

It is stored in snapshots and must open in every later release: add fields with defaults, never rename one.
"""

from typing import Literal, NamedTuple

from msgspec import Struct

RevisionStyle = Literal["1", "00", "01", "V01", "A1"]
Signer = Literal["evaluator", "approver"]
OWN_TEXT = "text"
"""The key of a section that the laboratory wrote."""


class Standing(NamedTuple):
    title: str
    required_by: str = ""
    """Why a form cannot drop it, if it cannot."""


SECTIONS = {
    "summary": Standing("Summary"),
    "history": Standing("Revision history"),
    "contents": Standing("Contents"),
    "laboratory": Standing("Laboratory", "ISO/IEC 17025 7.8.2.1 b) and c)"),
    "equipment": Standing("Client and equipment", "ISO/IEC 17025 7.8.2.1 e) and g)"),
    "photos": Standing("Photographs and drawings"),
    "standards": Standing("Standards and references", "ISO/IEC 17025 7.8.2.1 f)"),
    "conditions": Standing("Exposure conditions", "ISO/IEC 17025 7.8.3.1 a)"),
    "radios": Standing("Declared radios", "ISO/IEC 17025 7.8.2.2"),
    "results": Standing("Assessment", "ISO/IEC 17025 7.8.2.1 m)"),
    "conclusion": Standing("Conclusion", "ISO/IEC 17025 7.8.6.2"),
    "abbreviations": Standing("Abbreviations"),
    "annexes": Standing("Annexes for the authorities"),
}


class Section(Struct, frozen=True):
    key: str
    """One of `SECTIONS`, or `OWN_TEXT`."""
    title: str = ""
    """In place of the usual one."""
    text: str = ""


class Signatory(Struct, frozen=True):
    role: str
    signer: Signer


class Mark(Struct, frozen=True):
    """An accreditation body's symbol."""

    sha256: str
    caption: str = ""


class AddedStandard(Struct, frozen=True):
    number: str
    title: str = ""
    edition: str = ""
    authority: str = ""
    """If given, it is listed only in a report for that authority."""


class Form(Struct, frozen=True, kw_only=True):
    """The defaults are the full form."""

    name: str = "Full report"
    number: str = ""
    version: str = ""
    title: str = "RF Exposure Report"
    header: str = ""
    footer: str = ""
    colour: str = "#0f5c8c"
    marks: tuple[Mark, ...] = ()
    """Those of the site at which the work was done."""
    outside_scope_statement: str = "This report is outside the scope of the laboratory's accreditation."
    revision_style: RevisionStyle = "1"
    pass_word: str = "Pass"
    open_word: str = "Evaluation required"
    fail_word: str = "Fail"
    decision_rule: str = ""
    """In place of the software's own wording of it."""
    signatories: tuple[Signatory, ...] = (Signatory("Evaluated by", "evaluator"), Signatory("Approved by", "approver"))
    signature_images: bool = False
    added_standards: tuple[AddedStandard, ...] = ()
    sections: tuple[Section, ...] = tuple(map(Section, SECTIONS))
    compact: bool = False
    """The report begins on its first page, and gives each method's formula without explaining or working it."""
    plots: bool = True
    whole_tables: bool = False
    channel_rows: bool = False

    def revision_label(self, number: int) -> str:
        """The first issue is number 1."""
        labels = {
            "1": str(number),
            "00": f"{number - 1:02}",
            "01": f"{number:02}",
            "V01": f"V{number:02}",
            "A1": f"A{number}",
        }
        return labels[self.revision_style]

    def verdict_word(self, verdict: str) -> str:
        return {"pass": self.pass_word, "evaluation-required": self.open_word, "fail": self.fail_word}[verdict]

    def has(self, key: str) -> bool:
        return any(section.key == key for section in self.sections)


FULL = Form()
BRIEF = Form(
    name="Brief report",
    sections=tuple(Section(key) for key, section in SECTIONS.items() if section.required_by),
    compact=True,
    plots=False,
)
