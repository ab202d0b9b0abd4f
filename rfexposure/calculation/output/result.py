"""What `evaluate` returns: all that a page or a report prints, with nothing left to calculate or look up.

Results are stored as JSON and must open in every later release: add fields with defaults, never rename one.
Numbers are unrounded; `display` rounds them. A field said to be "in notation" is written as `notation` describes
and never holds a user's text. Every other string is plain text.
"""

from collections.abc import Iterable
from typing import Literal

import msgspec
from msgspec import Struct

from rfexposure.calculation.output import first_release

Verdict = Literal["pass", "evaluation-required", "fail"]
MethodKind = Literal["exemption", "prediction", "measurement", "nerve-stimulation", "sum"]
_BEST_FIRST: tuple[Verdict, ...] = ("pass", "evaluation-required", "fail")


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    return max(set(verdicts), key=_BEST_FIRST.index)


class Step(Struct, frozen=True, omit_defaults=True, gc=False):
    """One line of a worked calculation: `formula` = `numbers` = `value` `unit`. See `display.step`."""

    label: str
    formula: str
    """In notation, with its left-hand side."""
    numbers: str
    """In notation: the right-hand side with the figures put in. Empty where the value is simply read off."""
    value: float
    unit: str
    kind: str = ""
    """`ratio` for a check's last step. A method may mark other steps for its own use."""


class LabCopy(Struct, frozen=True):
    """Where a laboratory took its own figures for a † table from."""

    source: str
    version: int


class Table(Struct, frozen=True, kw_only=True):
    """Figures taken from a rule."""

    id: str
    title: str
    citation: str
    edition: str
    verified: bool
    """False (†) when the figures have not been checked against the regulator's text."""
    sha256: str
    """Of the citation, edition, columns, rows and note: it changes when a figure does."""
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    """Cells are in notation; an empty one has no figure."""
    note: str = ""
    used_rows: tuple[int, ...] = ()
    """In a result, the indexes of the rows that some check or sum read."""
    lab_copy: LabCopy | None = None
    """Set where `rows` are the laboratory's own. Two of its people have then checked them, and no † applies."""


class TableUse(Struct, frozen=True, cache_hash=True, gc=False):
    table: str
    rows: tuple[int, ...]


class Policy(Struct, frozen=True):
    """A choice that this software makes where the rule is silent."""

    id: str
    text: str


class Symbol(Struct, frozen=True):
    symbol: str
    """In notation."""
    meaning: str


class MethodDescription(Struct, frozen=True, kw_only=True):
    """A method or a sum, as a report's method section explains it."""

    id: str
    title: str
    kind: MethodKind
    clause: str
    summary: str
    formulas: tuple[str, ...] = ()
    """In notation."""
    symbols: tuple[Symbol, ...] = ()


class Check(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """One method applied to one mode. Only `passes` says whether it holds: never compare `ratio` with 1."""

    method: str
    clause: str
    frequency_mhz: float
    """The worst frequency of the band."""
    value: float
    limit: float
    unit: str
    ratio: float
    """value/limit; its square for field strengths."""
    passes: bool
    quantity: str
    """What `value` is, such as "Conducted power", "ERP" or "Power density"."""
    steps: tuple[Step, ...]
    """From the mode's averaged powers (`ModePower.steps`) to the ratio."""
    tables: tuple[TableUse, ...]
    policies: tuple[str, ...] = ()
    """Ids of `Result.policies`."""
    unverified: bool = False
    """Whether it reads a † table."""
    note: str = ""
    power_mw: float | None = None
    power_limit_mw: float | None = None
    rounded_value: float | None = None
    """In case a) of the SAR test exclusion, the figure that decides."""
    compliance_distance_mm: float | None = None
    wavelength_mm: float | None = None
    far_field_mm: float | None = None
    far_field_value: float | None = None
    """The power density at `far_field_mm`, in `unit`."""
    remote: bool = False
    """An exemption missed so widely that a report leaves it out."""
    measured_distance_mm: float | None = None
    """Where a measurement was made, as declared or as taken from the conditions."""
    averaging_mass_g: int | None = None
    reported_value: float | None = None
    """A SAR as measured; `value` is that times `scaling`."""
    scaling: float | None = None
    scan_factor: float | None = None
    peak_limited: bool = False
    """Whether the limit on peaks allowed less credit for the duty cycle and the scan."""
    region: Literal["near-field", "transition", "far-field"] | None = None
    """Of a dish, like the keys below. Their values are power densities, in `unit`."""
    efficiency_percent: float | None = None
    near_field_mm: float | None = None
    near_field_value: float | None = None
    surface_value: float | None = None
    feed_value: float | None = None
    ground_value: float | None = None
    off_axis_value: float | None = None
    sidelobe_value: float | None = None
    axis: "tuple[Point, ...]" = ()
    """The ratio along the dish's axis, for its plot."""


class Skipped(Struct, frozen=True, omit_defaults=True, gc=False):
    """A method or a sum that did not apply."""

    method: str
    reason: str
    code: str = ""
    """`not-declared` for a measurement that nobody entered, which goes without saying."""


class GainCap(Struct, frozen=True, kw_only=True):
    """What a cellular rule part allows, whatever the exposure."""

    gain_dbi: float | None
    """None where the rule part limits only the transmitter's output."""
    limit: str
    clause: str
    governs: bool
    """Whether it sets `Row.max_gain_dbi`."""


class ModePower(Struct, frozen=True, kw_only=True, gc=False):
    """The time-averaged powers of a mode, tolerance included. They are the same under every standard."""

    radio: str
    mode: str
    where: str
    """The mode's path in the declaration."""
    band_mhz: tuple[float, float]
    tune_up_dbm: float | None
    """Conducted power plus tolerance, while transmitting."""
    gain_dbi: float | None
    """As declared, or combined from the chains, or 0 when `gain_assumed`."""
    gain_assumed: bool
    conducted_mw: float | None
    eirp_mw: float | None
    erp_mw: float | None
    steps: tuple[Step, ...]
    declared_tune_up_dbm: float | None = None
    """Set where a measured power above it became `tune_up_dbm`."""
    eirp_from: Literal["radiated-power", "power-and-gain"] | None = None
    """Set where both were declared and disagree: the larger, which was used."""
    duty_cycle_percent: float | None = None
    """Set where pulses give it."""


class Row(Struct, frozen=True, kw_only=True, gc=False):
    """One mode, under one standard, in one condition. `rows[n]` belongs to `Result.modes[n]`."""

    radio: str
    mode: str
    where: str
    band_mhz: tuple[float, float]
    verdict: Verdict
    method: str | None
    """The method that passes or fails the mode; None when evaluation is required."""
    governing_method: str | None
    """`method`, or else the one that came closest; None when none applies. See `check`."""
    ratio: float | None
    """Of the governing check. Where a rule's rounding overturns that ratio, it is the rounded figure's."""
    frequency_mhz: float | None
    governing_power: str | None
    """The `quantity` of the governing check."""
    distance_mm: float
    portable: bool
    conducted_mw: float | None
    eirp_mw: float | None
    erp_mw: float | None
    gain_dbi: float | None
    min_distance_mm: int | None
    power_margin_db: float | None
    """Negative when the power has to come down."""
    max_gain_dbi: float | None
    """The lower of `exposure_gain_dbi` and `gain_cap`."""
    exposure_gain_dbi: float | None
    gain_cap: GainCap | None
    measurement_needed: str | None
    """A sentence, when evaluation is required."""
    advice: str
    """What would make it pass; empty when it does."""
    checks: tuple[Check, ...]
    not_applicable: tuple[Skipped, ...]
    nerve_stimulation: Check | None
    """Where the standard asks for it, the check that settles nerve stimulation or comes closest to it."""
    remedy: str = ""
    """`advice` without `measurement_needed`."""
    max_gain_in_groups_dbi: float | None = None
    """`max_gain_dbi`, lowered until every group of the radio passes too, the other radios being as declared."""

    @property
    def check(self) -> Check | None:
        """The check to print for this row."""
        return next((check for check in self.checks if check.method == self.governing_method), None)


class Term(Struct, frozen=True, kw_only=True, gc=False):
    """A radio's share of a sum, from its worst mode. In a sum over pairs, a pair's: names are joined with " + "."""

    radio: str
    mode: str
    method: str
    value: float
    basis: str
    """What the figure is, such as "Ratio to the threshold" or "Estimated share of the SAR limit"."""
    numbers: str
    """In notation: how `value` follows from the mode's check."""


class Sum(Struct, frozen=True, kw_only=True):
    method: str
    clause: str
    value: float
    limit: float
    unit: str
    ratio: float
    """The deciding figure over its limit."""
    passes: bool
    terms: tuple[Term, ...]
    rounded_value: float | None = None
    """In a sum over pairs, the figure that decides. Its `value` is the worst pair's, not a total."""
    note: str = ""
    tables: tuple[TableUse, ...] = ()
    policies: tuple[str, ...] = ()
    unverified: bool = False
    follows: str | None = None
    """For a fallback, the sum whose miss leads to it."""


class Group(Struct, frozen=True, kw_only=True):
    """Radios that transmit together."""

    radios: tuple[str, ...]
    where: str
    verdict: Verdict
    method: str | None
    """The sum that passes or fails the group; otherwise None."""
    governing_method: str | None
    """`method`, or else the sum that came closest. See `sum`."""
    ratio: float | None
    min_distance_mm: int | None
    measurement_needed: str | None
    advice: str
    sums: tuple[Sum, ...]
    not_applicable: tuple[Skipped, ...]
    remedy: str = ""
    """`advice` without `measurement_needed`."""

    @property
    def sum(self) -> Sum | None:
        """The sum to print for this group."""
        return next((total for total in self.sums if total.method == self.governing_method), None)

    @property
    def explaining_methods(self) -> tuple[str | None, ...]:
        """The governing sum and, for a fallback, the missed sum that leads to it."""
        governing = self.sum
        return (governing.follows, governing.method) if governing and governing.follows else (self.governing_method,)


class RadioSummary(Struct, frozen=True, kw_only=True):
    """A radio's line in a report's summary."""

    radio: str
    verdict: Verdict
    worst_row: int
    """Index in `Assessment.rows` of the mode with the worst verdict and, among those, the highest ratio."""
    min_distance_mm: int | None


class Point(Struct, frozen=True, gc=False):
    distance_mm: float
    ratio: float | None
    """None where no method covers some mode or group: leave a gap."""


class Assessment(Struct, frozen=True, kw_only=True):
    """One standard in one condition."""

    standard: str
    standard_title: str
    edition: str
    authority: str
    condition: str
    distance_mm: float
    body_region: str
    population: str
    verdict: Verdict
    worst_ratio: float | None
    """The highest ratio of the rows and groups that share the assessment's verdict."""
    min_distance_mm: int | None
    separation_mm: int | None
    """For the user manual, when it passes: the greatest of the declared, minimum and far-field distances."""
    advice: tuple[str, ...]
    """Sentences on what would make it pass; none when it does."""
    rows: tuple[Row, ...]
    radios: tuple[RadioSummary, ...]
    simultaneous: tuple[Group, ...]
    curve: tuple[Point, ...] = ()
    """With `curves=True`, unless a measurement is involved. Two points at one distance draw a jump."""
    curve_caption: str = ""
    mpe_distance_mm: float | None = None
    """Where every mode's power density is predicted: the distance at which the worst mode or group meets its limit."""


class StandardSummary(Struct, frozen=True, kw_only=True):
    """One standard over all conditions, with what a report's method section needs."""

    id: str
    title: str
    edition: str
    authority: str
    verdict: Verdict
    decision_rule: str
    methods: tuple[MethodDescription, ...]
    """Every method and sum that was computed."""
    used_methods: tuple[str, ...]
    """Those that govern a row or a group, or give a term of a governing sum."""
    policies: tuple[str, ...]
    tables: tuple[str, ...]
    """Ids of the policies and tables behind `used_methods` and the gain caps."""
    host_gains_dbi: tuple[float | None, ...] = ()
    """For a module that passes, by mode: highest gains that hold all at once, in every condition and group."""


class Finding(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """`code` and `where` together are unique in a result."""

    code: str
    severity: Literal["warning", "note"]
    where: str
    subject: str
    """`where` in the user's own names, such as "Bluetooth, LE 1M"."""
    message: str
    advice: str = ""
    """The end of `message`, where that tells the engineer what to do."""

    @property
    def statement(self) -> str:
        """`message` without its advice, for a report."""
        return self.message.removesuffix(self.advice).rstrip()


class Result(Struct, frozen=True, kw_only=True):
    verdict: Verdict
    assessments: tuple[Assessment, ...]
    findings: tuple[Finding, ...]
    engine_version: str
    modes: tuple[ModePower, ...]
    standards: tuple[StandardSummary, ...]
    policies: tuple[Policy, ...]
    tables: tuple[Table, ...]
    """Every table that some check, sum or gain cap read."""
    unverified_tables: tuple[str, ...]
    """Ids of the † tables on which the verdict rests: a reviewer confirms each before approval."""

    def __post_init__(self) -> None:
        if self.engine_version == first_release.VERSION:
            first_release.add_codes(self)

    def to_json(self) -> str:
        """The public shape, on one line."""
        return msgspec.json.encode(self).decode()

    @classmethod
    def from_json(cls, text: str | bytes) -> "Result":
        return msgspec.json.decode(text, type=cls)
