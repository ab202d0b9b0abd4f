"""The emails about a job. A client's never hold a figure, a verdict or a review comment."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet
from django.urls import reverse

from accounts.mail import notify
from accounts.models import User
from rfexposure.equipment.confirmations.models import Confirmation
from rfexposure.equipment.models import Eut
from rfexposure.jobs.models import Message, Request


def requested(request: Request) -> None:
    wish = "a change to" if request.changed_eut else "an assessment of"
    text = f"{request.made_by} of {request.client} asks for {wish} {request}."
    notify(_intake_staff(), f"New request: {request}", text, request.get_absolute_url())


def accepted(request: Request, eut: Eut) -> None:
    due = f" It is due on {eut.due_on}." if eut.due_on else ""
    text = f"The laboratory has accepted your request for {request}.{due}"
    notify(client_users(request.client_id), f"Accepted: {request}", text, _job_path(eut))


def declined(request: Request) -> None:
    text = f"The laboratory has declined your request for {request}:\n\n{request.decline_reason}"
    notify(client_users(request.client_id), f"Declined: {request}", text, request.get_absolute_url())


def written(message: Message, subject: Request | Eut, file_names: list[str]) -> None:
    files = f"\n\nFiles: {', '.join(file_names)}" if file_names else ""
    text = f"{message.author} wrote about {subject}:\n\n{message.text}{files}"
    recipients = _staff_on(subject) if message.is_from_client else client_users(message.client_id)
    path = _job_path(subject) if isinstance(subject, Eut) else subject.get_absolute_url()
    notify(recipients, f"{'Question' if message.is_question else 'Message'}: {subject}", text, path)


def data_sent(confirmation: Confirmation) -> None:
    eut = confirmation.eut
    text = f"The report on {eut} will rest on data that you gave the laboratory. Please check and confirm them."
    path = reverse("confirmation", args=[confirmation.pk])
    notify(client_users(eut.client_id), f"Please confirm: {eut}", text, path)


def data_answered(confirmation: Confirmation) -> None:
    eut, person = confirmation.eut, confirmation.answerer_name
    if confirmation.answer == Confirmation.Answer.CONFIRMED:
        subject, text = f"Confirmed: {eut}", f"{person} confirmed the declared data of {eut}."
    else:
        subject = f"Objection: {eut}"
        text = f"{person} objects to the declared data of {eut}:\n\n{confirmation.objection}"
    notify({*_staff_on(eut), confirmation.sent_by}, subject, text, _job_path(eut))


def client_users(client_id: int) -> QuerySet[User]:
    return User.objects.filter(client_id=client_id, is_active=True)


def _staff_on(subject: Request | Eut) -> Iterable[User]:
    """A job's owner, or failing that whoever last worked on it, and whoever of the lab last wrote on it."""
    if isinstance(subject, Request):
        return _intake_staff()
    last_written = subject.messages.filter(is_from_client=False).last()
    people = {subject.assignee or subject.updated_by, last_written.author if last_written else None}
    return [person for person in people if person and person.is_active and person.is_lab_staff] or _intake_staff()


def _intake_staff() -> QuerySet[User]:
    return User.objects.filter(Q(is_engineer=True) | Q(is_lab_admin=True))


def _job_path(eut: Eut) -> str:
    return reverse("job", args=[eut.pk])
