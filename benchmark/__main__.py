"""python -m benchmark [PART...]"""

import argparse
import os
import platform
import re
import signal
import sys
import time
import warnings
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmark.figures import Figure
from tests.stack.processes import Unavailable

PARTS = (
    "documents",
    "approval",
    "editing",
    "engine",
    "scaling",
    "sheets",
    "lists",
    "workers",
    "largest",
    "impact",
    "load",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmark", description="Measure against the speed targets.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default, all")
    parts = parser.parse_args().parts or PARTS
    if unknown := [part for part in parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]}; choose from {', '.join(PARTS)}")
    # Leaving by an exception stops the servers and drops the databases.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")
    print(_computer())
    started = time.monotonic()
    figures = [figure for part in parts for figure in _run(part)]
    met, missed = (sum(figure.met is outcome for figure in figures) for outcome in (True, False))
    print(f"\n{met} met, {missed} MISSED, in {time.monotonic() - started:.0f} s")


def _run(part: str) -> list[Figure]:
    print(f"\n{part} (load average {os.getloadavg()[0]:.1f})\n{_line('', 'Measured', 'Target', '')}", flush=True)
    figures = []
    with TemporaryDirectory(prefix="rfexposure-benchmark-") as folder:
        try:
            for figure in import_module(f"benchmark.parts.{part}").measure(Path(folder)):
                figures.append(figure)
                outcome = {True: "met", False: "MISSED", None: ""}[figure.met]
                print(_line(figure.what, figure.measured, figure.target, outcome), flush=True)
        except Unavailable as missing:
            print(f"  Skipped: {missing}", flush=True)
    return figures


def _line(what: str, measured: str, target: str, outcome: str) -> str:
    return f"  {what:<52} {measured:<48} {target:<22} {outcome}".rstrip()


def _computer() -> str:
    details = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    memory_gib = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    processor = f"{os.cpu_count()} cores of {named[1] if named else platform.machine()}"
    return f"{processor}, {memory_gib:.0f} GiB, {platform.system()}, Python {platform.python_version()}"


if __name__ == "__main__":
    main()
