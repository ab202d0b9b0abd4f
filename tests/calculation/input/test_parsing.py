import copy
import json
import random

import pytest
from msgspec.structs import fields as struct_fields

from rfexposure.calculation import DeclarationError, Result, load_json, parse_declaration
from rfexposure.calculation.input import declaration, fields
from tests.calculation.devices import CFR, ISSUE_6, V06, device, judge, mode

MODE = "radios[0].modes[0]"
GOOD = device(CFR, 5, mode(conducted_dbm=0), mode(eirp_mw=1))


def problems(data, read=parse_declaration):
    with pytest.raises(DeclarationError) as caught:
        read(data)
    return {problem.path: problem.message for problem in caught.value.problems}


@pytest.mark.parametrize(
    ("keys", "path", "words"),
    [
        ({"gain_dbi": "2,5"}, ".gain_dbi", "must be a number, not “2,5”"),
        ({"gain_dbi": True}, ".gain_dbi", "not true"),
        ({"gain_dbi": float("nan")}, ".gain_dbi", "finite"),
        ({"gain_dbi": 10**5000}, ".gain_dbi", "at most 90 dBi"),
        ({"gain_db": 1}, ".gain_db", "Did you mean gain_dbi?"),
        ({"conducted_dbm": None}, "", "Give a power"),
        ({"conducted_dbm": "x"}, ".conducted_dbm", "must be a number"),
        ({"conducted_mw": 1}, ".conducted_mw", "once"),
        ({"eirp_mw": 1, "erp_mw": 1}, ".erp_mw", "one radiated"),
        ({"field_dbuv_m": 80}, ".field_distance_m", "go together"),
        ({"frequency_mhz": 0.0029}, ".frequency_mhz", "at least 0.003 MHz"),
        ({"frequency_mhz": [2480, 2402]}, ".frequency_mhz", "reversed"),
        ({"frequency_mhz": [1, 300_001]}, ".frequency_mhz[1]", "at most"),
        ({"frequency_mhz": None}, ".frequency_mhz", "required"),
        ({"duty_cycle_percent": 0}, ".duty_cycle_percent", "greater than 0"),
        ({"duty_cycle_percent": 100.1}, ".duty_cycle_percent", "at most 100 %"),
        ({"tolerance_db": -1}, ".tolerance_db", "negative"),
        ({"chain_gains_dbi": [1, 2]}, ".correlated", "whether"),
        ({"chain_gains_dbi": [1, None], "correlated": False}, ".chain_gains_dbi[1]", "not null"),
        ({"coil_turns": 1, "coil_size_mm": 1}, ".coil_current_a", "coil needs"),
        ({"measured_sar_w_kg": {"Head": 1}}, ".measured_sar_w_kg.Head", "No condition"),
        ({"name": "a\0"}, ".name", "U+0000"),
        ({"name": "\ud800"}, ".name", "U+D800"),
        ({"name": "x" * 201}, ".name", "201 characters"),
        ({"name": " "}, ".name", "blank"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_mode_is_named_by_path(keys, path, words):
    found = problems(device(CFR, 5, mode(conducted_dbm=0) | keys))
    assert list(found) == [MODE + path]
    assert words in found[MODE + path]


@pytest.mark.parametrize(
    ("keys", "path"),
    [
        ({"format": 2}, "format"),
        ({"eut": None}, "eut.name"),
        ({"eut": {"name": "x", "received_on": "2026-02-30"}}, "eut.received_on"),
        ({"standards": []}, "standards"),
        ({"standards": [CFR, V06]}, "standards"),
        ({"standards": [CFR, CFR]}, "standards[1]"),
        ({"methods": {CFR: ["sar-exclusion"]}}, f"methods.{CFR}[0]"),
        ({"simultaneous": [["A", "Z"]]}, "simultaneous[0][1]"),
        ({"simultaneous": [["A", "A"]]}, "simultaneous[0][1]"),
        ({"simultaneous": [[]]}, "simultaneous[0]"),
        ({"pair_distances_mm": [{"radios": ["A"], "distance_mm": 9}]}, "pair_distances_mm[0].radios"),
        ({"pair_distances_mm": [{"radios": ["A", "B"], "distance_mm": 9}] * 2}, "pair_distances_mm[1].radios"),
        ({"conditions": [{"name": "x", "distance_mm": 5}] * 2}, "conditions[1].name"),
        (
            {"conditions": [{"name": "x", "distance_mm": 5, "radio_distances_mm": {"Z": 1}}]},
            "conditions[0].radio_distances_mm.Z",
        ),
        ({"references": [{"type": "Test report"}]}, "references[0].number"),
    ],
)
def test_a_bad_device_is_named_by_path(keys, path):
    assert list(problems(GOOD | keys)) == [path]


def test_every_problem_comes_at_once():
    data = device("fcc", -1, mode(0, gain_dbi="x"), colour="red")
    assert set(problems(data)) == {
        "colour", "standards[0]", "conditions[0].distance_mm", MODE, f"{MODE}.frequency_mhz", f"{MODE}.gain_dbi",
    }  # fmt: skip


def test_stated_limits():
    def radio(name, count):
        return {"name": name, "modes": [mode(name=str(n), eirp_mw=1) for n in range(count)]}

    full = GOOD | {"radios": [radio("A", 2500), radio("B", 2500)]}
    assert sum(len(radio.modes) for radio in parse_declaration(full).radios) == 5000
    assert "5,001 modes" in problems(GOOD | {"radios": [radio("A", 2500), radio("B", 2501)]})["radios"]
    conditions = [{"name": str(n), "distance_mm": 5} for n in range(7)]
    assert "35,000" in problems(full | {"conditions": conditions})["conditions"]
    assert "105,000" in problems(full | {"simultaneous": [["A", "B"]] * 21})["simultaneous"]


def places(node):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
        yield node, key
        yield from places(value)


def test_no_json_gives_a_traceback():
    junk = [
        None,
        True,
        "",
        "A",
        "\udfff",
        -1,
        0,
        1e-320,
        1e308,
        10**400,
        float("inf"),
        [],
        [[]],
        [{}],
        {},
        {"\ud800": {}},
    ]
    rich = device(
        ISSUE_6,
        5,
        mode([0.1, 2], conducted_mw=1, chain_gains_dbi=[1, 2], correlated=True, measured_h_a_m={"Use": 1}),
        mode(field_dbuv_m=80, field_distance_m=3, antenna_size_mm=9, tolerance_db=1, duty_cycle_percent=9),
        condition={"radio_distances_mm": {"B": 300}, "simultaneous": [["A", "B"]], "body_region": "limb"},
        methods={ISSUE_6: ["threshold-ratio-sum"]},
        pair_distances_mm=[{"radios": ["A", "B"], "distance_mm": 50}],
        references=[{"number": "1"}],
        format=1,
    )
    refused = 0
    for n in range(len(list(places(rich)))):
        for value in junk:
            data = copy.deepcopy(rich)
            parent, key = list(places(data))[n]
            parent[key] = value
            try:
                judge(data).to_json()
            except DeclarationError as error:
                refused += bool(str(error).encode())
    assert refused > 500


def test_the_extremes_of_every_range_give_finite_figures():
    rng = random.Random(1)
    for _ in range(300):
        keys = [rng.choice(choices) for choices in (["conducted_dbm", "erp_mw"], ["gain_dbi", "measured_dbm"])]
        keys += rng.sample(
            [k for k in fields.MODE_FIELDS if k.startswith(("measured", "sar", "tol", "cable", "duty_c", "ant"))], 3
        )
        extreme = {k: rng.choice((fields.MODE_FIELDS[k].minimum, fields.MODE_FIELDS[k].maximum)) for k in keys}
        one = mode(rng.choice((0.003, 100, 6000, 300_000, [0.003, 300_000])), **extreme)
        result = judge(
            device(rng.choice((CFR, V06, ISSUE_6)), rng.choice((0, 1e-300, 200, 1e8)), one, one), curves=True
        )
        assert Result.from_json(result.to_json()) == result


def test_the_extremes_of_dishes_pulses_and_scans_give_finite_figures_or_are_refused():
    rng, judged = random.Random(2), 0
    kinds = (
        ("aperture_diameter_mm", "aperture_efficiency_percent", "cable_loss_db"),
        ("aperture_diameter_mm", "gain_dbi"),
        ("pulse_width_us", "pulse_repetition_hz", "gain_dbi"),
        ("beamwidth_deg", "scan_angle_deg", "antenna_size_mm", "gain_dbi"),
        ("eirp_dbm_mhz", "bandwidth_mhz"),
    )
    for _ in range(300):
        keys = ["conducted_dbm", *rng.choice(kinds), *rng.choice(kinds)]
        extreme = {k: rng.choice((fields.MODE_FIELDS[k].minimum, fields.MODE_FIELDS[k].maximum)) for k in keys}
        one = mode(rng.choice((10, 6000, 300_000)), scan_interlock="beamwidth_deg" in keys, **extreme)
        try:
            result = judge(device(rng.choice((CFR, "eu-red")), rng.choice((0, 200, 1e8)), one, one), curves=True)
        except DeclarationError:
            continue
        assert Result.from_json(result.to_json()) == result
        judged += 1
    assert judged > 100


@pytest.mark.parametrize(
    ("struct", "rules"),
    [
        (declaration.Eut, fields.EUT_FIELDS),
        (declaration.Mode, fields.MODE_FIELDS),
        (declaration.Reference, fields.REFERENCE_FIELDS),
    ],
)
def test_every_field_has_a_rule(struct, rules):
    assert [field.name for field in struct_fields(struct)] == list(rules)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_file_reads_the_same_in_any_unicode_encoding(encoding):
    data = GOOD | {"deviations": 'Aucune différence: "a": 1, "a": {'}
    assert load_json(json.dumps(data, ensure_ascii=False).encode(encoding)) == data


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (b" ", "empty"),
        ('{"a": 1,\n "b": }', "line 2, column 7"),
        ('{"a": {"b": 1},\n "b": 2, "\\u0061": 3}', "“a” is repeated at line 2, column 10"),
        ('{\n"name": "é"}'.encode("latin-1"), "Line 2 is not UTF-8"),
        ("[" * 100_000, "nested"),
        ("[" * 21 + "]" * 21, "nested"),
        (" " * (fields.MAX_JSON_BYTES + 1), "larger than 20 MB"),
    ],
    ids=range(7),
)
def test_an_unreadable_file_names_the_cause(text, words):
    assert words in problems(text, load_json)[""]


def test_an_endless_integer_reaches_its_field():
    text = json.dumps(GOOD).replace('"conducted_dbm": 0', '"conducted_dbm": ' + "9" * 5000)
    assert list(problems(load_json(text))) == [f"{MODE}.conducted_dbm"]
