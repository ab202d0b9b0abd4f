"""What a form may not be, beyond the lengths of its fields."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, TypeVar

import msgspec

from reports.document.form import OWN_TEXT, SECTIONS, AddedStandard, Section, Signatory
from reports.pdf.characters import why_unprintable
from reports.report_forms.models import ReportForm
from rfexposure.calculation import STANDARDS
from rfexposure.errors import Refused

Entry = TypeVar("Entry", bound=msgspec.Struct)

MOST_OWN_SECTIONS = 20
MOST_SIGNATORIES = 4
MOST_ADDED_STANDARDS = 30
LONGEST = {"text": 10_000, "title": 200, "role": 40, "number": 100, "edition": 100, "authority": 20}
LEAST_CONTRAST = 3
"""Against white paper: what WCAG asks of large text."""
_READ_AS_A_PASS = {
    "pass",
    "passed",
    "passes",
    "complies",
    "complied",
    "compliant",
    "conforms",
    "meets",
    "met",
    "ok",
    "p",
}


def checked_list(name: str, entries: object) -> list[dict[str, Any]]:
    """One of a form's lists, as it is stored."""
    if name == "sections":
        return _stored(_sections(_entries(entries, Section, name)))
    if name == "signatories":
        return _stored(_signatories(_entries(entries, Signatory, name)))
    return _stored(_added_standards(_entries(entries, AddedStandard, name)))


def check_form(form: ReportForm) -> None:
    words = {name: getattr(form, name).casefold().strip(" .!") for name in ("pass_word", "open_word", "fail_word")}
    for name in ("open_word", "fail_word"):
        if list(words.values()).count(words[name]) > 1:
            raise Refused("The three verdicts need three different words.", name)
        if words[name] in _READ_AS_A_PASS:
            raise Refused(f"“{getattr(form, name)}” would be read as a pass.", name)
    if _contrast_with_white(form.colour) < LEAST_CONTRAST:
        raise Refused("Headings are printed in this colour, and it is too pale to read on white.", "colour")
    for name, text in _texts(form):
        if reason := why_unprintable(text):
            raise Refused(reason, name)


def _entries(entries: object, kind: type[Entry], name: str) -> list[Entry]:
    try:
        converted: list[Entry] = msgspec.convert(entries, list[kind])  # type: ignore[valid-type]
    except msgspec.ValidationError as error:
        raise Refused(f"The {name.replace('_', ' ')} cannot be read: {error}.", name) from None
    cleaned = []
    for entry in converted:
        texts = {key: text.replace("\r\n", "\n").strip() for key, text in msgspec.structs.asdict(entry).items()}
        for key, text in texts.items():
            if key in LONGEST and len(text) > LONGEST[key]:
                raise Refused(f"A {key} is longer than {LONGEST[key]:,} characters.", name)
        cleaned.append(kind(**texts))
    return cleaned


def _stored(entries: list[Entry]) -> list[dict[str, Any]]:
    return [msgspec.structs.asdict(entry) for entry in entries]


def _sections(sections: list[Section]) -> list[Section]:
    counts = Counter(section.key for section in sections)
    if counts.pop(OWN_TEXT, 0) > MOST_OWN_SECTIONS:
        raise Refused(f"A form takes at most {MOST_OWN_SECTIONS} sections of your own.", "sections")
    for key, count in counts.items():
        if key not in SECTIONS:
            raise Refused(f"There is no section “{key[:40]}”. Choose from: {', '.join(SECTIONS)}, text.", "sections")
        if count > 1:
            raise Refused(f"“{SECTIONS[key].title}” is listed twice.", "sections")
    for key, usual in SECTIONS.items():
        if usual.required_by and key not in counts:
            raise Refused(f"“{usual.title}” cannot be dropped: {usual.required_by} requires it.", "sections")
    for section in sections:
        if section.key == OWN_TEXT and not (section.title and section.text):
            raise Refused("A section of your own needs a title and a text.", "sections")
        if section.key != OWN_TEXT and section.text:
            raise Refused(f"“{SECTIONS[section.key].title}” takes no text. Add a section of your own.", "sections")
    return sections


def _signatories(signatories: list[Signatory]) -> list[Signatory]:
    if len(signatories) > MOST_SIGNATORIES:
        raise Refused(f"A form takes at most {MOST_SIGNATORIES} signatories.", "signatories")
    if not all(signatory.role for signatory in signatories):
        raise Refused("Each signatory needs a role, such as “Approved by”.", "signatories")
    if not any(signatory.signer == "approver" for signatory in signatories):
        raise Refused("The approver cannot be dropped: ISO/IEC 17025 7.8.2.1 o) requires the name.", "signatories")
    return signatories


def _added_standards(added: list[AddedStandard]) -> list[AddedStandard]:
    if len(added) > MOST_ADDED_STANDARDS:
        raise Refused(f"A form takes at most {MOST_ADDED_STANDARDS} added standards.", "added_standards")
    for standard in added:
        if not standard.number:
            raise Refused("An added standard needs its number.", "added_standards")
        if standard.authority and standard.authority not in authorities():
            raise Refused(f"The authority is one of {', '.join(authorities())}, or empty for all.", "added_standards")
    return added


def authorities() -> list[str]:
    return list(dict.fromkeys(standard.authority for standard in STANDARDS.values()))


def _contrast_with_white(colour: str) -> float:
    levels = [level / 255 for level in bytes.fromhex(colour[1:])]
    red, green, blue = (level / 12.92 if level <= 0.04045 else ((level + 0.055) / 1.055) ** 2.4 for level in levels)
    luminance: float = 0.2126 * red + 0.7152 * green + 0.0722 * blue
    return 1.05 / (luminance + 0.05)


def _texts(form: ReportForm) -> Iterator[tuple[str, str]]:
    for field in form._meta.fields:
        value = getattr(form, field.name)
        if isinstance(value, str):
            yield field.name, value
        elif isinstance(value, list):
            yield from ((field.name, text) for entry in value for text in entry.values())
