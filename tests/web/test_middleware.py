import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests import cast
from tests.api.support import Caller, body_of
from tests.operations.conftest import files  # noqa: F401


@pytest.mark.parametrize(
    ("content_type", "length_mb", "cause"),
    [
        ("application/json", 21, "The request is larger than 20 MB."),
        (
            "multipart/form-data; boundary=b",
            52,
            "A photo may have 50 MB, an attachment 25 MB, and any other file 10 MB.",
        ),
    ],
)
def test_a_request_that_is_too_large_is_refused_unread_with_its_limit(client, content_type, length_mb, cause):
    for address in ("/sign-in/", "/api/v1/evaluate/"):
        response = client.generic("POST", address, b"x", content_type, CONTENT_LENGTH=str(length_mb << 20))
        assert response.status_code == 413
        assert cause in response.text


def test_a_photo_larger_than_other_requests_gets_through(signed_in, engineer, eut):
    photo = SimpleUploadedFile("front.png", cast.png().read() + bytes(30 << 20))
    signed_in(engineer).post(f"/euts/{eut.pk}/photos/", {"version": eut.version, "file": photo})
    assert eut.photos.count() == 1


def test_a_failing_file_store_is_named_without_its_path(signed_in, engineer, eut, settings):
    folder = settings.STORAGES["default"]["OPTIONS"]["location"]
    folder.write_text("not a folder")

    page = signed_in(engineer).post(f"/euts/{eut.pk}/photos/", {"version": eut.version, "file": cast.png()})
    answer = Caller(engineer).upload(f"euts/{eut.pk}/photos/", version=eut.version, file=cast.png())

    assert body_of(answer, 503)["detail"] == "The file store cannot be used: Not a directory."
    assert page.status_code == 503
    assert "The file store cannot be used: Not a directory." in page.text
    assert str(folder) not in page.text
    assert not eut.photos.exists()
