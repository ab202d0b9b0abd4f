"""The engine alone: from a declaration's JSON to the result, minimum distances included."""

import json
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

from benchmark.devices import Declaration, with_modes
from benchmark.figures import Figure, in_turns, latency
from rfexposure.calculation import Result, evaluate, parse_declaration
from tests.stack.installation import CHECKOUT

FIRST_RELEASE = "ce384b0"
LEAST_SPEED_UP = 2
_TIMED = """
import json, sys, time
from rfexposure.calculation import evaluate, parse_declaration
declaration = json.load(sys.stdin)
evaluate(parse_declaration(declaration))
start = time.perf_counter()
evaluate(parse_declaration(declaration))
print(1000 * (time.perf_counter() - start))
"""


def judge(declaration: Declaration) -> Result:
    return evaluate(parse_declaration(declaration))


def measure(folder: Path) -> Iterator[Figure]:
    for distance_mm in (200, 10):
        declaration = with_modes(200, distance_mm)
        assert all(row.min_distance_mm for assessment in judge(declaration).assessments for row in assessment.rows)
        (times_ms,) = in_turns(40, partial(judge, declaration))
        yield latency(f"200 modes, two standards, at {distance_mm} mm", times_ms, 100)
    yield _against_the_first_release(folder)


def _against_the_first_release(folder: Path) -> Figure:
    """Each in a process of its own, in turns, after an untimed round."""
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE, "rfexposure"], cwd=CHECKOUT)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    timed = partial(
        subprocess.check_output, [sys.executable, "-c", _TIMED], input=json.dumps(with_modes(5000)), text=True
    )
    turns = [(float(timed(cwd=folder)), float(timed(cwd=CHECKOUT))) for _ in range(5)]
    then_ms, now_ms = map(median, zip(*turns, strict=True))
    measured = f"{then_ms / now_ms:.1f} × ({now_ms:,.0f} against {then_ms:,.0f} ms)"
    what = f"5,000 modes, against {FIRST_RELEASE}"
    return Figure(what, measured, f"{LEAST_SPEED_UP} × faster", then_ms / now_ms >= LEAST_SPEED_UP)
