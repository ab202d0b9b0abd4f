import pytest

from reports.models import TableConfirmation
from rfexposure.calculation import all_policies, all_tables
from tests import cast
from tests.reports.views.support import edit, on_an_unverified_table, text_of

UNVERIFIED = next(table for table in all_tables() if not table.verified)


def confirm(browser, table=UNVERIFIED, address="/rules/", **changes):
    data = {"table_id": table.id, "sha256": table.sha256, "source": "Library copy 12", **changes}
    return browser.post(address, data, follow=True)


def test_every_table_and_policy_is_shown(signed_in, engineer):
    shown = text_of(signed_in(engineer).get("/rules/?revision=x"))
    for table in all_tables():
        status = "Verified" if table.verified else "† Unverified"
        assert f"{table.title} {status} Source {table.citation} Edition {table.edition} SHA-256 {table.sha256}" in shown
    assert all(policy.text in shown for policy in all_policies())
    assert "Confirm this table" not in shown


def test_confirming_from_a_review_clears_its_obstacle(signed_in, engineer, reviewer, eut):
    revision, browser = cast.submit(engineer, edit(engineer, eut, on_an_unverified_table())), signed_in(reviewer)
    review = browser.get(revision.get_absolute_url())
    assert "Still to confirm: Clause numbers" in text_of(browser.get(f"/rules/?revision={revision.pk}"))
    assert review.context["obstacles"]
    for table, _ in review.context["unverified_tables"]:
        assert f"/rules/?revision={revision.pk}#{table.id}" in review.text
        shown = text_of(confirm(browser, table, f"/rules/?revision={revision.pk}"))
        assert "Confirmed by Reviewer on " in shown
        assert "against: Library copy 12" in shown
        assert f"Back to the review of {revision}" in shown
        assert table not in browser.get(f"/rules/?revision={revision.pk}").context["needed"]
    assert browser.get(revision.get_absolute_url()).context["obstacles"] == []


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"source": " "}, "Name the copy"),
        ({"source": "x" * 501}, "longer than 500"),
        ({"sha256": "0" * 64}, "has changed since"),
    ],
)
def test_a_refused_confirmation_keeps_its_text(signed_in, reviewer, changes, cause):
    response = confirm(signed_in(reviewer), **changes)
    assert cause in response.text
    assert f'value="{changes.get("source", "Library copy 12")}"' in response.text
    assert not TableConfirmation.objects.exists()


def test_only_a_reviewer_confirms_and_only_once(signed_in, engineer, reviewer, colleague):
    assert confirm(signed_in(engineer)).status_code == 403
    assert "needs confirming" in confirm(signed_in(reviewer), table_id="none").text
    confirm(signed_in(reviewer))
    assert "Reviewer has already confirmed" in confirm(signed_in(colleague)).text


def test_the_copy_that_was_named_is_offered_for_the_other_tables_of_its_edition(signed_in, reviewer):
    first = next(table for table in all_tables() if table.edition == "Issue 6")
    entries = confirm(signed_in(reviewer), first).context["entries"]
    assert {entry.table.edition for entry in entries if entry.form["source"].value()} == {"Issue 6"}
