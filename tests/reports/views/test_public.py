import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from reports import workflow
from reports.views import public
from rfexposure.storage import file_store
from tests import cast
from tests.reports.views.support import edit, failing, named, reissue, text_of


def address(revision):
    return f"/verify/{revision.token}/"


def content(revision, kind="report"):
    return file_store.get("documents", revision.documents.get(kind=kind).sha256)


def upload(client, to, pdf):
    return text_of(client.post(to, {"file": SimpleUploadedFile("copy.pdf", pdf)}))


def test_the_printed_address_follows_the_standing(client, engineer, reviewer, eut, issued):
    response = client.get(issued.verification_url)
    assert "noindex" in response["X-Robots-Tag"]
    assert f"Report {issued} Issued" in text_of(response)
    assert "Current This revision" in text_of(response)
    assert "Client Example Devices Product Door sensor Model DS-1 FCC ID 2ABCD-DS1" in text_of(response)

    second = reissue(engineer, reviewer, eut, named("Window sensor"))
    superseded = client.get(address(issued)).text
    assert "Superseded" in superseded
    assert not [secret for secret in (second.token, "Window sensor", "New antenna") if secret in superseded]

    workflow.withdraw(reviewer, second, "The client misled us")
    withdrawn = client.get(address(second)).text
    assert "Withdrawn" in withdrawn
    assert "misled" not in withdrawn


def test_an_unissued_revision_looks_like_no_revision(client, reviewer, submitted):
    cast.approve(reviewer, submitted)
    unissued, unknown = client.get(address(submitted)), client.get("/verify/nothing/")
    assert unissued.status_code == unknown.status_code == 404
    assert text_of(unissued) == text_of(unknown)


def test_without_a_certificate_neither_client_nor_product_nor_result_is_told(client, engineer, reviewer, eut):
    revision = cast.issue(engineer, reviewer, edit(engineer, eut, failing()))
    shown = text_of(client.get(address(revision))) + upload(client, address(revision), content(revision))
    assert str(revision) in shown
    assert not [told for told in ("Example Devices", "Door sensor", "DS-1", "Fail", "Pass") if told in shown]


@pytest.mark.parametrize("kind", ["report", "certificate"])
def test_only_the_exact_file_is_genuine(client, issued, kind):
    pdf = content(issued, kind)
    for to in (address(issued), "/verify/"):
        assert f"Genuine and current “copy.pdf” is exactly the {kind}" in upload(client, to, pdf)
        for other in (pdf + b"\n", pdf[:-1], b"not a PDF"):
            assert "Not an issued document" in upload(client, to, other)


def test_a_genuine_file_of_another_revision_is_called_that(client, engineer, reviewer, eut, issued):
    second = reissue(engineer, reviewer, eut)
    shown = upload(client, address(second), content(issued))
    assert "not the document of this page" in shown
    assert "That revision is superseded" in shown
    assert "Genuine, but superseded" in upload(client, "/verify/", content(issued))


def test_bad_uploads_are_named(db, client, settings):
    settings.MAX_UPLOAD_BYTES = 1 << 20
    assert "Choose a PDF first" in client.post("/verify/").text
    assert "The file is empty" in upload(client, "/verify/", b"")
    assert "larger than 1 MB" in upload(client, "/verify/", bytes((1 << 20) + 1))


def test_requests_are_limited(db, client):
    statuses = [client.get("/verify/nothing/").status_code for _ in range(public.REQUESTS_PER_MINUTE + 1)]
    assert statuses == [404] * public.REQUESTS_PER_MINUTE + [429]
