"""The largest job within the limits, from submission to download, while someone else goes on working.

One `serve` process on SQLite does it all, the hardest case: one write lock, and one memory for page and worker.
"""

import re
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import requests

from benchmark.devices import Declaration, two_radios, with_modes
from benchmark.driving import Visitor, inside
from benchmark.figures import Figure, time_ms
from tests.stack.installation import Installation
from tests.stack.lab import PASSWORD

MODES = 5000
MOST_MEMORY_MB = 800
LONGEST_WAIT_MS = 2000
PATIENCE_S = 900
REST_S = 0.25
Api = Callable[..., requests.Response]


def largest() -> Declaration:
    distances_mm = {"On the wall": 200, "On the body": 25, "At the head": 5}
    return with_modes(MODES) | {"conditions": [{"name": name, "distance_mm": mm} for name, mm in distances_mm.items()]}


def measure(folder: Path) -> Iterator[Figure]:
    with Installation(folder) as installation:
        server = installation.serve()
        tokens = inside(installation, "work.open_lab")
        orders = [("draft", largest()), ("draft", two_radios()), ("issued", two_radios())]
        large, small, issued = inside(installation, "work.prepare", orders=orders)
        engineer, colleague, reviewer = (
            partial(call_api, server.address, tokens[f"{name}@example.com"])
            for name in ("engineer-0", "engineer-1", "reviewer-0")
        )
        job = _Job(large["eut"], engineer, reviewer, Visitor(server.address, "reviewer-0@example.com"))
        document_id = colleague("GET", f"revisions/{issued['id']}").json()["documents"][0]["id"]
        waits_ms: list[float] = []
        with ThreadPoolExecutor(1) as pool:
            for name, step in job.steps().items():
                running, longest_ms = pool.submit(time_ms, step), 0.0
                while not running.done():
                    longest_ms = max(longest_ms, *other_work(colleague, small["eut"], document_id))
                    time.sleep(REST_S)
                waits_ms.append(longest_ms)
                so_far = f"others waited {longest_ms:,.0f} ms, peak {peak_mb(server.pid):,.0f} MB"
                yield Figure(name, f"{running.result() / 1000:,.1f} s; {so_far}")
        wait_ms, most_mb = max(waits_ms), peak_mb(server.pid)
        yield Figure("Longest wait of anyone else", f"{wait_ms:,.0f} ms", "< 2,000 ms", wait_ms < LONGEST_WAIT_MS)
        yield Figure("Peak memory of the process", f"{most_mb:,.0f} MB", "< 800 MB", most_mb < MOST_MEMORY_MB)


class _Job:
    def __init__(self, eut_id: int, engineer: Api, reviewer: Api, reviewers_browser: Visitor) -> None:
        self.eut_id, self.engineer, self.reviewer, self.browser = eut_id, engineer, reviewer, reviewers_browser
        self.path = ""
        self.review: dict[str, Any] = {}

    def steps(self) -> dict[str, Callable[[], object]]:
        return {
            "Open the workbench": lambda: self.browser.get(f"/euts/{self.eut_id}/"),
            f"Submit {MODES:,} modes, 2 standards, 3 conditions": self.submit,
            "Open the review": lambda: self.browser.get(f"/{self.path}/"),
            "Open the draft PDF": lambda: self.reviewer("GET", f"{self.path}/preview"),
            "Download a Word copy": lambda: self.reviewer("GET", f"{self.path}/word"),
            "Answer the warnings, confirm the tables": self.clear_the_way,
            "Approve": self.approve,
            "Issue, with the revision's page open": self.await_issue,
            "Download": self.download,
        }

    def submit(self) -> None:
        self.path = f"revisions/{self.engineer('POST', f'euts/{self.eut_id}/submit', version=1).json()['id']}"

    def clear_the_way(self) -> None:
        self.review = self.reviewer("GET", f"{self.path}/review").json()
        for table in self.reviewer("GET", "rules").json()["tables"]:
            if table["id"] in self.review["unconfirmed_tables"]:
                self.reviewer(
                    "POST", "rules/confirmations", table_id=table["id"], sha256=table["sha256"], source="Ours"
                )
        if keys := [warning["key"] for warning in self.review["warnings"]]:
            self.review = self.reviewer("POST", f"{self.path}/answers", keys=keys, text="Checked.").json()

    def approve(self) -> None:
        hashes = {name: self.review[name] for name in ("content_sha256", "answers_sha256")}
        self.reviewer("POST", f"{self.path}/approve", password=PASSWORD, **hashes)

    def await_issue(self) -> None:
        self.browser.get(f"/{self.path}/")
        give_up_at = time.monotonic() + PATIENCE_S
        while (status := self.browser.get(f"/{self.path}/status/").json())["state"] != "issued":
            if status["issue_error"] or time.monotonic() > give_up_at:
                raise RuntimeError(f"The report was not issued: {status}")
            time.sleep(1)

    def download(self) -> None:
        self.browser.download_from(self.browser.get(f"/{self.path}/").text)


def call_api(address: str, token: str, method: str, path: str, **body: object) -> requests.Response:
    with requests.Session() as session:
        session.trust_env = False
        session.headers["Authorization"] = f"Bearer {token}"
        response = session.request(method, f"{address}/api/v1/{path}/", json=body or None, timeout=PATIENCE_S)
    response.raise_for_status()
    return response


def other_work(api: Api, eut_id: int, document_id: int) -> tuple[float, float]:
    """The times of reading and saving an EUT, and of a download. Both write to the database."""
    return time_ms(partial(_edit, api, eut_id)), time_ms(partial(api, "GET", f"documents/{document_id}"))


def _edit(api: Api, eut_id: int) -> None:
    eut = api("GET", f"euts/{eut_id}").json()
    eut["declaration"]["eut"]["model"] = f"Model {eut['version']}"
    api("PATCH", f"euts/{eut_id}", version=eut["version"], declaration=eut["declaration"])


def peak_mb(pid: int) -> float:
    return int(re.findall(r"VmHWM:\s+(\d+) kB", Path(f"/proc/{pid}/status").read_text())[0]) * 1024 / 1e6
