"""25 people at once for a minute, on the compose file's gunicorn, in a lab that has 100,000 reports."""

import json
import random
import re
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import msgspec
import requests

from benchmark.devices import two_radios, with_modes
from benchmark.driving import Visitor, inside
from benchmark.figures import Figure, latency, time_ms
from rfexposure.equipment.worksheet.entries import worksheet_of
from tests.stack.compose import ComposeStack

DURATION_S = 60
THINK_S = (0.5, 1.5)
ENGINEERS, REVIEWERS, CLIENTS = 15, 5, 5
APPROVALS_EACH = 6
SEARCHES = ("sensor", "wireless+gateway", "audio", "xylophone")
# Each kind of request has its weight, and a call that makes one.
Habits = dict[str, tuple[int, Callable[[], object]]]


def measure(folder: Path) -> Iterator[Figure]:
    with ComposeStack(folder) as stack:
        people = _people(stack)
        with ThreadPoolExecutor(len(people)) as pool:
            outcomes = list(pool.map(partial(_work, time.monotonic() + DURATION_S), people, range(len(people))))
    times_ms = defaultdict(list)
    for kind, elapsed_ms in (timing for timings, _ in outcomes for timing in timings):
        times_ms[kind].append(elapsed_ms)
    errors = [error for _, own in outcomes for error in own]
    yield Figure("Errors", str(len(errors)), "none", not errors)
    yield from (Figure(f"  {error}", str(count)) for error, count in Counter(errors).items())
    yield latency("All requests", [elapsed_ms for own in times_ms.values() for elapsed_ms in own], 500)
    for kind in sorted(times_ms):
        yield latency(f"  {kind}", times_ms[kind])


def _people(stack: ComposeStack) -> list[Habits]:
    inside(stack.installation, "work.open_lab")
    sample = inside(stack.installation, "archive.fill", report_count=100_000)
    searches = [*SEARCHES, sample["model"], sample["number"], sample["client_word"]]
    orders = [("draft", with_modes(20 if n % 5 else 200)) for n in range(ENGINEERS)]
    orders += [("issued", two_radios())] * CLIENTS
    orders += [("in-review", with_modes(20))] * (REVIEWERS * (APPROVALS_EACH + 1))
    made = inside(stack.installation, "work.prepare", orders=orders)
    submitted = made[ENGINEERS + CLIENTS :]

    def visitor(role: str, n: int) -> Visitor:
        return Visitor(stack.address, f"{role}-{n}@example.com")

    return [
        *(_engineer(visitor("engineer", n), made[n]["eut"], searches) for n in range(ENGINEERS)),
        *(_reviewer(visitor("reviewer", n), submitted[n::REVIEWERS], searches) for n in range(REVIEWERS)),
        *(_client(visitor("client", n), searches) for n in range(CLIENTS)),
    ]


def _work(until: float, habits: Habits, seed: int) -> tuple[list[tuple[str, float]], list[str]]:
    chance, timings, errors = random.Random(seed), [], []
    while time.monotonic() < until:
        time.sleep(chance.uniform(*THINK_S))
        (kind,) = chance.choices(list(habits), [weight for weight, _ in habits.values()])
        try:
            timings.append((kind, time_ms(habits[kind][1])))
        except requests.RequestException as error:
            errors.append(f"{kind}: {error}")
    return timings, errors


def _search(visitor: Visitor, path: str, searches: list[str]) -> None:
    visitor.get(f"{path}?q={random.choice(searches)}")


def _engineer(visitor: Visitor, eut_id: int, searches: list[str]) -> Habits:
    path = f"/euts/{eut_id}/"
    start = json.loads(re.findall(r'<script id="start"[^>]*>(.*?)</script>', visitor.get(path).text)[0])
    sheet = msgspec.to_builtins(worksheet_of(start["entries"]))

    def edited() -> dict[str, Any]:
        random.choice(sheet["modes"])["gain"] = f"{random.uniform(0, 6):.2f}"
        return sheet

    def save() -> None:
        start["version"] = visitor.post(f"{path}save/?version={start['version']}", json=edited()).json()["version"]

    return {
        "Calculation": (50, lambda: visitor.post(f"{path}calculate/", json=edited())),
        "Save": (20, save),
        "Workbench": (10, partial(visitor.get, path)),
        "Search": (10, partial(_search, visitor, "/euts/", searches)),
        "Home, queue or portal": (7, partial(visitor.get, "/")),
        "Draft PDF": (3, partial(visitor.get_pdf, f"{path}draft.pdf")),
    }


def _reviewer(visitor: Visitor, submitted: list[dict[str, Any]], searches: list[str]) -> Habits:
    path = f"/revisions/{submitted.pop()['id']}/"

    def approve() -> None:
        visitor.approve(submitted.pop())
        if not submitted:
            del habits["Approval"]

    habits: Habits = {
        "Home, queue or portal": (30, partial(visitor.get, "/")),
        "Revision": (30, partial(visitor.get, path)),
        "Search": (22, partial(_search, visitor, "/reports/", searches)),
        "Draft PDF": (15, partial(visitor.get_pdf, f"{path}report.pdf")),
        "Approval": (3, approve),
    }
    return habits


def _client(visitor: Visitor, searches: list[str]) -> Habits:
    return {
        "Home, queue or portal": (40, partial(visitor.get, "/")),
        "Search": (25, partial(_search, visitor, "/", searches)),
        "Download": (35, partial(visitor.download_from, visitor.get("/").text)),
    }
