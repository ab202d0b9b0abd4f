"""Lists, search, the queue and the portal on PostgreSQL, with 1,000 reports and with 100,000."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmark.driving import Visitor, inside
from benchmark.figures import Figure, in_turns, p95
from tests.stack.compose import ComposeStack
from tests.stack.installation import Installation

SIZES = (1000, 100_000)
ROUNDS = 20
MOST_GROWTH = 2
LIMIT_MS = 150
# client-0 belongs to the largest client. The names in braces are what `archive.fill` returns.
VISITS = {
    "Home of an engineer": ("engineer", "/"),
    "Review queue": ("reviewer", "/"),
    "Home of a lab admin": ("admin", "/"),
    "Open jobs": ("admin", "/jobs/"),
    "Open jobs, overdue": ("admin", "/jobs/?show=overdue"),
    "Requests": ("engineer", "/requests/"),
    "Equipment": ("engineer", "/euts/"),
    "Equipment, page 20": ("engineer", "/euts/?page=20"),
    "Equipment, mine": ("engineer", "/euts/?mine=1"),
    "Equipment of one client": ("engineer", "/euts/?client={other_client}"),
    "Search: a model": ("engineer", "/euts/?q={model}"),
    "Search: a common word": ("engineer", "/euts/?q=sensor"),
    "Search: two common words": ("engineer", "/euts/?q=wireless+sensor"),
    "Search: no match": ("engineer", "/euts/?q=xylophone"),
    "Search: two letters, no match": ("engineer", "/euts/?q=qx"),
    "Search: a report number": ("engineer", "/euts/?q={number}"),
    "Search: a past year's reports": ("engineer", "/euts/?q={year}"),
    "Search: a client": ("engineer", "/euts/?q={client_word}"),
    "Reports": ("reviewer", "/reports/"),
    "Reports, issued": ("reviewer", "/reports/?status=issued"),
    "Reports that fail": ("reviewer", "/reports/?verdict=fail"),
    "Reports of the largest client": ("reviewer", "/reports/?client={largest_client}"),
    "Reports: a report number": ("reviewer", "/reports/?q={number}"),
    "Reports: a common word": ("reviewer", "/reports/?q=sensor"),
    "Reports: no match": ("reviewer", "/reports/?q=xylophone"),
    "Reports: a client": ("reviewer", "/reports/?q={client_word}"),
    "Clients": ("engineer", "/clients/"),
    "Audit trail of an EUT": ("engineer", "/euts/{eut}/audit/"),
    "Portal": ("client", "/"),
    "Portal: a report number": ("client", "/?q={number}"),
    "Portal: a common word": ("client", "/?q=sensor"),
    "Portal: no match": ("client", "/?q=xylophone"),
    "API: EUTs": ("engineer", "/api/v1/euts/"),
    "API: EUTs, a model": ("engineer", "/api/v1/euts/?q={model}"),
    "API: open jobs": ("engineer", "/api/v1/jobs/"),
    "API: reports": ("engineer", "/api/v1/reports/"),
    "API: reports, a report number": ("engineer", "/api/v1/reports/?q={number}"),
    "API: revisions in review": ("reviewer", "/api/v1/revisions/?state=in-review"),
    "API: revisions, a model": ("reviewer", "/api/v1/revisions/?q={model}"),
    "API: audit trail": ("admin", "/api/v1/audit/"),
    "API: a client's reports": ("client", "/api/v1/reports/"),
    "API: a client's reports, a model": ("client", "/api/v1/reports/?q={model}"),
    "API: a client's revisions": ("client", "/api/v1/revisions/"),
}


class Archive(NamedTuple):
    visits: list[tuple[str, str]]
    """Who asks, and for which path."""
    api_tokens: dict[str, str]
    query_counts: dict[str, int]


def measure(folder: Path) -> Iterator[Figure]:
    with ExitStack() as stacks:
        (small, few_queries), (large, many_queries) = (_lab(stacks, folder / str(size), size) for size in SIZES)
        for name, *requests in zip(VISITS, small, large, strict=True):
            small_ms, large_ms = in_turns(ROUNDS, *requests)
            growth = median(large_ms) / median(small_ms)
            measured = (
                f"{growth:.1f} × ({median(small_ms):.1f} to {median(large_ms):.1f} ms), p95 {p95(large_ms):.0f} ms"
            )
            target = f"≤ {MOST_GROWTH} ×, p95 < {LIMIT_MS} ms"
            yield Figure(name, measured, target, growth <= MOST_GROWTH and p95(large_ms) < LIMIT_MS)
    differing = [name for name in VISITS if few_queries[name] != many_queries[name]]
    counts = many_queries.values()
    counted = f"{min(counts)} to {max(counts)} a request; differing: {', '.join(differing) or 'none'}"
    yield Figure("Queries", counted, "the same number", not differing)


def fill_lab(installation: Installation, report_count: int) -> Archive:
    api_tokens = inside(installation, "work.open_lab")
    sample = inside(installation, "archive.fill", report_count=report_count)
    visits = [(f"{role}-0@example.com", path.format(**sample)) for role, path in VISITS.values()]
    query_counts = inside(installation, "queries.count", visits=visits, api_tokens=api_tokens)
    return Archive(visits, api_tokens, dict(zip(VISITS, query_counts, strict=True)))


def _lab(stacks: ExitStack, folder: Path, report_count: int) -> tuple[list[Callable[[], object]], dict[str, int]]:
    """For each of the visits, a call that makes it, and its number of queries."""
    folder.mkdir()
    stack = stacks.enter_context(ComposeStack(folder))
    visits, api_tokens, query_counts = fill_lab(stack.installation, report_count)
    visitors = {email: Visitor(stack.address, email, api_tokens[email]) for email in dict(visits)}
    return [partial(visitors[email].get, path) for email, path in visits], query_counts
