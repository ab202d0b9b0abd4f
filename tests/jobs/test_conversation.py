import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from accounts.models import AuditEntry
from rfexposure.equipment.attachments.uploads import Upload
from rfexposure.equipment.planning import plan_job
from rfexposure.errors import Conflict, Refused
from rfexposure.jobs import agenda, board
from rfexposure.jobs.services import conversation, deciding
from tests.api.support import Caller, body_of
from tests.jobs.support import file, request_of
from tests.reports.views.support import text_of


def waiting(eut):
    return [message.text for message in eut.messages.all() if message.awaits_answer]


def test_a_question_waits_until_the_other_side_writes(signed_in, engineer, colleague, owner, outsider, eut, mail_of):
    plan_job(colleague, eut, assignee=colleague)
    with mail_of() as asked:
        conversation.write(engineer, eut, "Peak or average gain?")
    assert [(mail.to, mail.subject) for mail in asked] == [([owner.email], "Question: Door sensor")]
    conversation.write(engineer, eut, "And which cable?")
    assert waiting(eut) == ["Peak or average gain?", "And which cable?"]
    assert "Door sensor Waiting for you" in text_of(signed_in(owner).get("/"))

    with mail_of() as answered:
        posted = {"text": "Peak; no cable.", "uploads": [file("antenna.pdf")]}
        signed_in(owner).post(reverse("job-write", args=[eut.pk]), posted)
    assert sorted(mail.to[0] for mail in answered) == [colleague.email, engineer.email]
    assert "Peak; no cable.\n\nFiles: antenna.pdf" in answered[0].body
    assert waiting(eut) == []
    assert (eut.attachments.get().name, eut.attachments.get().added_by) == ("antenna.pdf", owner)
    assert AuditEntry.objects.filter(action="message.write", eut_id=eut.pk).count() == 3


def test_the_client_downloads_what_the_lab_sent_and_staff_settle_a_question(engineer, owner, eut):
    question = conversation.write(engineer, eut, "Is this your antenna?", [Upload("photo.jpg", b"a photo")])
    (message,) = body_of(Caller(owner).get(f"jobs/{eut.pk}/messages/"))["results"]
    assert Caller(owner).get(f"files/{message['files'][0]['id']}/").content == b"a photo"
    assert not body_of(Caller(engineer).post(f"messages/{question.pk}/settle/"))["awaits_answer"]
    assert board.Job(board.jobs(owner).get()).stage == "in-progress"
    with pytest.raises(Conflict, match="does not wait"):
        conversation.settle(engineer, question)


def test_a_requests_conversation_goes_on_at_its_job(engineer, owner):
    request = request_of(owner)
    conversation.write(owner, request, "A datasheet", [Upload("antenna.pdf", b"gain")], is_question=False)
    conversation.write(engineer, request, "How far from the body?")
    eut = deciding.accept(engineer, request).eut
    assert waiting(eut) == ["How far from the body?"]
    assert [each.name for each in eut.attachments.all()] == ["radios.csv", "antenna.pdf"]
    assert conversation.write(owner, request, "20 cm").eut == eut
    assert waiting(eut) == []


def test_what_cannot_be_sent(engineer, eut, outsider, request, monkeypatch):
    with pytest.raises(Refused, match="Invite them"):
        conversation.write(engineer, eut, "Anyone there?")
    with pytest.raises(PermissionDenied):
        conversation.write(outsider, eut, "Hello")
    owner = request.getfixturevalue("owner")
    for text, cause in [(" ", "Write a message"), ("a\0", r"U\+0000"), ("a" * 4001, "4,000 characters")]:
        with pytest.raises(Refused, match=cause):
            conversation.write(owner, eut, text)
    with pytest.raises(Refused, match="at most 10 files"):
        conversation.write(owner, eut, "", [Upload("a", b"a")] * 11)
    with pytest.raises(Conflict, match="Send the request first"):
        conversation.write(owner, request_of(owner, send=False), "Hello")
    monkeypatch.setattr(conversation, "MAX_MESSAGES_A_DAY", 1)
    conversation.write(owner, eut, "One")
    with pytest.raises(Refused, match="1 messages in 24 hours"):
        conversation.write(owner, eut, "Two")


def test_a_refused_message_keeps_its_text(signed_in, engineer, owner, eut, settings):
    settings.MAX_ATTACHMENT_BYTES = 2**20
    conversation.write(engineer, eut, "Your datasheet?")
    posted = {"text": "Here <it> is", "uploads": [file(content=bytes(2**20 + 1))]}
    page = signed_in(owner).post(reverse("job-write", args=[eut.pk]), posted)
    assert page.status_code == 400
    assert "is larger than 1 MB" in page.text
    assert "Here &lt;it&gt; is" in page.text


def test_a_question_about_a_declined_request_reaches_the_home_page(engineer, owner):
    request = deciding.decline(engineer, request_of(owner), "No table")
    assert agenda.undecided_requests(engineer) == []
    conversation.write(owner, request, "Which table do you need?")
    assert agenda.undecided_requests(engineer) == [request]
    conversation.write(engineer, request, "The template's.")
    assert agenda.undecided_requests(engineer) == []
