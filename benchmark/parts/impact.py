"""Evaluating a large lab's issued reports again, on the worker of `serve`, while someone else goes on working."""

import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmark.devices import two_radios
from benchmark.driving import inside
from benchmark.figures import Figure
from benchmark.parts.largest import LONGEST_WAIT_MS, PATIENCE_S, REST_S, call_api, other_work, peak_mb
from tests.stack.installation import Installation

REPORTS = 10_000


def measure(folder: Path) -> Iterator[Figure]:
    with Installation(folder) as installation:
        server = installation.serve()
        tokens = inside(installation, "work.open_lab")
        draft, issued = inside(installation, "work.prepare", orders=[("draft", two_radios()), ("issued", two_radios())])
        inside(installation, "issued_copies.multiply", revision_id=issued["id"], count=REPORTS)
        engineer, reviewer = (
            partial(call_api, server.address, tokens[f"{name}@example.com"]) for name in ("engineer-0", "reviewer-0")
        )
        document_id = engineer("GET", f"revisions/{issued['id']}").json()["documents"][0]["id"]
        started, wait_ms = time.monotonic(), 0.0
        run = reviewer("POST", "impact-runs").json()
        while run["is_running"] and time.monotonic() - started < PATIENCE_S:
            wait_ms = max(wait_ms, *other_work(engineer, draft["eut"], document_id))
            time.sleep(2 * REST_S)
            run = reviewer("GET", f"impact-runs/{run['id']}").json()
        measured = f"{time.monotonic() - started:,.0f} s, peak {peak_mb(server.pid):,.0f} MB"
        yield Figure(f"{run['assessed']:,} two-radio reports evaluated again", measured)
        yield Figure("Longest wait of anyone else", f"{wait_ms:,.0f} ms", "< 2,000 ms", wait_ms < LONGEST_WAIT_MS)
