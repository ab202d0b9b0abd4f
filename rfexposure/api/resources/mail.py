from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers

from accounts import models
from accounts.models import Role
from accounts.models.mail import LONGEST_ADDRESS
from accounts.services import outbox
from rfexposure.api.endpoints import Call, endpoint, operation
from rfexposure.api.fields import Input, Line, Output
from rfexposure.api.paging import PageQuery


class Mail(Output):
    id = serializers.IntegerField()
    address = serializers.CharField()
    subject = serializers.CharField()
    message_id = serializers.CharField(help_text="The same in every attempt. The mail server's log names it.")
    state = serializers.ChoiceField(models.Mail.State.values, help_text="`sent` once the mail server has taken it.")
    cause = serializers.CharField(help_text="Why the last attempt failed; otherwise empty.")
    attempts = serializers.IntegerField()
    created_at = serializers.DateTimeField()
    next_attempt_at = serializers.DateTimeField(allow_null=True)
    sent_at = serializers.DateTimeField(allow_null=True)
    can_be_sent_again = serializers.BooleanField()


class MailQuery(PageQuery):
    state = serializers.ChoiceField(models.Mail.State.values, source="state__exact", required=False)
    address = Line(LONGEST_ADDRESS, source="address__iexact", required=False)


class NewTestMail(Input):
    email = Line(LONGEST_ADDRESS, required=False, help_text="Your own address if left out.")


class MailCount(Output):
    count = serializers.IntegerField()


@operation(Role.LAB_ADMIN, query=MailQuery, returns=Mail)
def list_mail(call: Call) -> QuerySet[Any]:
    """List the outbox: mail that is waiting, sent or failed."""
    return models.Mail.objects.all()


@operation(Role.LAB_ADMIN, returns=Mail)
def get_mail(call: Call, id: int) -> models.Mail:
    """Read one mail's state."""
    return get_object_or_404(models.Mail, pk=id)


@operation(Role.LAB_ADMIN, body=NewTestMail, returns=Mail, status=201)
def send_test_mail(call: Call) -> models.Mail:
    """Send a test mail.

    Read it again until its `state` or its `cause` gives the outcome.
    """
    return outbox.send_test(call.user, **call.body)


@operation(Role.LAB_ADMIN, returns=Mail)
def resend_mail(call: Call, id: int) -> models.Mail:
    """Send a mail again.

    Waiting or failed mail is tried at once. For sent mail, the answer is a new copy.
    """
    return outbox.send_again(call.user, get_object_or_404(models.Mail, pk=id))


@operation(Role.LAB_ADMIN, returns=MailCount)
def resend_all_mail(call: Call) -> dict[str, int]:
    """Try all waiting and failed mail at once."""
    return {"count": outbox.send_all_again(call.user)}


@operation(Role.LAB_ADMIN, status=204)
def discard_mail(call: Call, id: int) -> None:
    """Discard a waiting or failed mail."""
    outbox.discard(call.user, get_object_or_404(models.Mail, pk=id))


routes = [
    path("mail/", endpoint(get=list_mail), name="mails"),
    path("mail/test/", endpoint(post=send_test_mail), name="mail-test"),
    path("mail/resend/", endpoint(post=resend_all_mail), name="mail-resend-all"),
    path("mail/<int:id>/", endpoint(get=get_mail, delete=discard_mail), name="mail"),
    path("mail/<int:id>/resend/", endpoint(post=resend_mail), name="mail-resend"),
]
