from datetime import timedelta

import pytest
from django.utils import timezone

from accounts import mail
from accounts.models import Mail
from accounts.outbox.delivery import send_due
from accounts.services import invitations, outbox
from tests.accounts.support import last_entry
from tests.api.support import Caller, body_of, faults, ids


@pytest.fixture
def failed(server, owner):
    server.replies["RCPT"] = "550 <b>No such user</b>"
    mail.notify([owner], "Withdrawn: RFE-0001", "It must no longer be used.", "/")
    send_due()
    server.replies.clear()
    return Mail.objects.get()


def test_the_page_shows_a_failure_and_sends_it_again(server, failed, lab_admin, signed_in):
    browser = signed_in(lab_admin)
    assert "refused the recipient: 550 &lt;b&gt;No such user" in browser.get("/lab/mail/").text

    waiting = browser.post(f"/lab/mail/{failed.pk}/resend/", follow=True)
    assert "waiting for the mail worker" in waiting.text
    assert waiting["Refresh"]
    send_due()

    done = browser.get(f"/lab/mail/?watch={failed.pk}")
    assert "The mail server has taken" in done.text
    assert "Refresh" not in done
    assert [message["Message-ID"] for message in server.accepted] == [failed.message_id]
    assert last_entry().action == "mail.resend"
    assert "Withdrawn: RFE-0001" in browser.get("/lab/mail/?show=sent&q=rfe-0001").text
    assert "Withdrawn: RFE-0001" not in browser.get("/lab/mail/?show=sent&q=rfe-0002").text


def test_a_test_mail_from_the_page(server, lab_admin, signed_in, django_capture_on_commit_callbacks):
    browser = signed_in(lab_admin)
    assert "Enter a valid email address" in browser.post("/lab/mail/", {"email": "nobody"}).text
    with django_capture_on_commit_callbacks(execute=True):
        browser.post("/lab/mail/", {"email": "desk@example.com"})
    assert [(m["To"], m["Subject"]) for m in server.accepted] == [
        ("desk@example.com", "Test mail from Example Test Lab")
    ]


@pytest.mark.parametrize("backend", ["console", "dummy"])
def test_a_site_without_mail_claims_no_delivery(lab_admin, signed_in, settings, backend):
    settings.EMAIL_BACKEND = f"django.core.mail.backends.{backend}.EmailBackend"
    test = outbox.send_test(lab_admin)
    send_due()
    page = signed_in(lab_admin).get(f"/lab/mail/?watch={test.pk}").text
    assert "reaches nobody" in page
    assert "has taken" not in page


def test_the_api_lists_resends_and_discards(server, failed, lab_admin):
    admin = Caller(lab_admin)
    (listed,) = body_of(admin.get("mail/?state=failed"))["results"]
    assert (listed["id"], listed["attempts"], "550" in listed["cause"]) == (failed.pk, 1, True)
    assert ids(admin.get("mail/?state=waiting")) == []

    test = body_of(admin.post("mail/test/"), 201)
    assert (test["address"], test["state"]) == (lab_admin.email, "waiting")
    assert admin.delete(f"mail/{test['id']}/").status_code == 204
    assert last_entry().summary.startswith("Discarded “Test mail")
    assert body_of(admin.post("mail/resend/")) == {"count": 1}
    send_due()
    assert body_of(admin.get(f"mail/{failed.pk}/"))["state"] == "sent"
    assert admin.delete(f"mail/{failed.pk}/").status_code == 409

    copy = body_of(admin.post(f"mail/{failed.pk}/resend/"))
    send_due()
    assert [message["Message-ID"] for message in server.accepted] == [failed.message_id, copy["message_id"]]
    assert failed.message_id != copy["message_id"]
    assert list(faults(admin.post("mail/test/", {"email": "a@example.com, b@example.com"}))) == ["email"]


def test_neither_page_nor_api_shows_a_secret_link(lab_admin, signed_in):
    _, path = invitations.invite_staff(lab_admin, "recruit@example.com", "Recruit", ["engineer"])
    for shown in (signed_in(lab_admin).get("/lab/mail/").text, Caller(lab_admin).get("mail/").text):
        assert "recruit@example.com" in shown
        assert path not in shown
        assert Mail.objects.get().sealed_link not in shown


def test_mail_that_is_being_sent_is_left_alone(lab_admin):
    test = outbox.send_test(lab_admin)
    Mail.objects.update(leased_until=timezone.now() + timedelta(hours=1))
    admin = Caller(lab_admin)
    assert admin.post(f"mail/{test.pk}/resend/").status_code == 409
    assert admin.delete(f"mail/{test.pk}/").status_code == 409
    assert body_of(admin.post("mail/resend/")) == {"count": 0}


def test_only_admins_are_warned_and_only_of_failed_or_overdue_mail(failed, lab_admin, engineer):
    assert outbox.mail_warning(lab_admin)
    assert not outbox.mail_warning(engineer)
    outbox.send_again(lab_admin, failed)
    assert not outbox.mail_warning(lab_admin)
    Mail.objects.update(waiting_since=timezone.now() - timedelta(hours=1))
    assert outbox.mail_warning(lab_admin)
