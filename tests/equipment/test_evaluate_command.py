import io
import json

import pytest
from django.core.management import CommandError, call_command

USE = ["--standard", "fcc-1.1307", "--distance-mm", "5"]
TABLE = "Radio,Mode,Frequency (MHz),Power,Gain (dBi),Owner\nBLE,1M,2480,2,0,Hardware\n"


@pytest.fixture
def run(tmp_path):
    def run(contents, *flags):
        paths = [tmp_path / f"{n}.txt" for n in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            if content is not None:
                path.write_text(content)
        output, errors = io.StringIO(), io.StringIO()
        try:
            call_command("evaluate", *map(str, paths), *flags, stdout=output, stderr=errors)
        except CommandError:
            return None, errors.getvalue()
        return output.getvalue(), errors.getvalue()

    return run


def declaration(conducted_mw):
    mode = {"name": "1M", "frequency_mhz": 2480, "conducted_mw": conducted_mw, "gain_dbi": 0}
    return json.dumps(
        {
            "eut": {"name": "Tag"},
            "standards": ["fcc-1.1307"],
            "conditions": [{"name": "Body", "distance_mm": 5}],
            "radios": [{"name": "BLE", "modes": [mode]}],
        }
    )


def test_one_line_for_each_file_whatever_the_verdict(run):
    output, errors = run([declaration(2), declaration(500)], "--json")
    assert [json.loads(line)["verdict"] for line in output.splitlines()] == ["pass", "evaluation-required"]
    assert errors == ""


def test_tables_without_json(run):
    assert "SAR-based exemption" in run([declaration(2)])[0]


def test_a_table_takes_the_rest_from_flags_and_names_ignored_columns(run):
    output, errors = run([TABLE], "--json", *USE, "--body-region", "limb", "--column", "Power=conducted:mW")
    assessment = json.loads(output)["assessments"][0]
    assert (assessment["rows"][0]["conducted_mw"], assessment["body_region"]) == (pytest.approx(2), "limb")
    assert "Ignored column “Owner”" in errors


def test_a_footnotes_tolerance_is_answered_by_a_flag(run):
    table = "Mode,Frequency (MHz),EIRP (dBm)\nLE,2480,7\nNote: tolerance 3 dB\n"
    output, errors = run([table], *USE)
    assert output is None
    assert "Answer with --tolerance-db N" in errors
    output, _ = run([table], "--json", *USE, "--tolerance-db", "3")
    assert json.loads(output)["assessments"][0]["rows"][0]["eirp_mw"] == pytest.approx(10)


@pytest.mark.parametrize(
    ("content", "flags", "causes"),
    [
        (TABLE, USE, ["Column D “Power”", "--column"]),
        (TABLE.replace("Power", "Power (mW)"), [], ["--standard and --distance-mm"]),
        (declaration(-1), [], ["radios[0].modes[0].conducted_mw"]),
        (None, [], ["0.txt", "cannot be opened"]),
    ],
)
def test_a_file_that_cannot_be_used_fails_with_the_cause(run, content, flags, causes):
    output, errors = run([content], *flags)
    assert output is None
    assert [cause for cause in causes if cause not in errors] == []


def test_a_question_is_answered_by_its_key(run):
    table = "Mode,Frequency (MHz),EIRP (dBm),Carriers\nDL,760,10,4\n"
    assert "Answer with --answer power-of-carriers=each|total" in run([table], *USE)[1]
    output, _ = run([table], "--json", *USE, "--answer", "power-of-carriers=each")
    assert json.loads(output)["modes"][0]["eirp_mw"] == pytest.approx(40)


def test_a_tables_own_result_that_differs_is_a_finding(run):
    table = "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (mm),EIRP (dBm)\nLE,2480,3,2,2,1\n"
    output, errors = run([table], "--json", *USE)
    assert "sheet-result-differs" in [finding["code"] for finding in json.loads(output)["findings"]]
    assert "The table works at 2 mm" in errors


def test_a_dish_for_europe_and_the_uk(run):
    table = "Mode,Frequency (GHz),Power (W),Gain (dBi),Dish diameter (m)\nKu,14.25,2,43.2,1.2\n"
    flags = ["--standard", "eu-red", "--standard", "uk-rer", "--distance-mm", "5 m"]
    assessments = json.loads(run([table], "--json", *flags)[0])["assessments"]
    assert [(each["standard"], each["rows"][0]["governing_method"]) for each in assessments] == [
        ("eu-red", "aperture"),
        ("uk-rer", "aperture"),
    ]
    assert "Reflector surface" in run([table], *flags)[0]
