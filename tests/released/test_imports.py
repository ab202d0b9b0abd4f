import inspect
import json
import subprocess
import sys
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from rfexposure.moved import MOVED_MODULES

SURFACES = sorted(Path(__file__).parent.glob("*/surface.jsonl"))
# Importing it starts the program; tests/stack does that.
STARTED_IN_A_PROCESS = "rfexposure.wsgi"


def breaks(module_path, names):
    module = import_module(module_path)
    for name, parameters in names.items():
        try:
            offered = reduce(getattr, name.split("."), module)
        except AttributeError:
            yield f"{module_path}.{name} is gone"
            continue
        if parameters is not None:
            now = [p for p in inspect.signature(offered).parameters.values() if p.name not in ("self", "cls")]
            named = [p for p in now if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
            kept = [p.name for p in named if p.name in parameters]
            newly_required = [p.name for p in named if p.name not in parameters and p.default is p.empty]
            if kept != parameters or newly_required:
                yield f"{module_path}.{name} took {parameters}, and now takes {[p.name for p in named]}"


@pytest.mark.parametrize("surface", SURFACES, ids=lambda path: path.parent.name)
def test_every_released_module_name_and_parameter_is_still_offered(surface):
    entries = [json.loads(line) for line in surface.read_text().splitlines()]
    entries = [entry for entry in entries if entry["module"] != STARTED_IN_A_PROCESS]

    assert len(entries) > 250
    assert [fault for entry in entries for fault in breaks(entry["module"], entry["names"])] == []


def test_an_old_path_gives_the_same_module_as_the_new_one():
    assert [old for old, new in MOVED_MODULES.items() if import_module(old) is not import_module(new)] == []


def test_an_old_path_works_as_a_programs_first_import():
    program = (
        "from rfexposure.calculation.fcc.limits import LIMITS; from rfexposure.calculation import display;"
        "import rfexposure.calculation.result; print(display.power(2), rfexposure.calculation.result.Row.__name__)"
    )

    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "2 mW Row\n"


OLD_PROGRAM = """
from rfexposure.calculation import STANDARDS, evaluate, parse_declaration
from rfexposure.calculation.case import ModeCase, reaching
from rfexposure.calculation.power import derive
from rfexposure.calculation.power_density import PowerDensity
from rfexposure.calculation.standard import Setting, Standard
from rfexposure.calculation.tables import Law, Span, lowest
from tests.calculation.devices import CFR, device, mode

own = Standard(
    id="own", title="Own", edition="1", authority="Lab", limits=STANDARDS[CFR].limits,
    methods=(PowerDensity,), sums=(), clauses={"power-density": "1"},
)
STANDARDS["own"] = own
declaration = parse_declaration(device("own", 200, mode(eirp_mw=100)))
source, _ = derive("A", declaration.radios[0].modes[0], "")
case = ModeCase(source=source, setting=Setting(own, declaration.conditions[0], declaration))
print([method.id for method in reaching(case.routes, 200)], PowerDensity.obstacle(source, setting=case.setting))
print(lowest(spans=[Span(1, 9, law=Law(8, -1), source=None)], band=(2, 4))[2].law.at(4), evaluate(declaration).verdict)
"""


def test_a_program_in_the_first_releases_words_still_runs():
    printed = subprocess.check_output([sys.executable, "-c", OLD_PROGRAM], text=True)

    assert printed.splitlines() == ["['power-density'] None", "2.0 pass"]
