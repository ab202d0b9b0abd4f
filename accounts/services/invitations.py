"""Joining by invitation. The account is made on acceptance, so no link can ever open one that exists."""

import hashlib
import secrets
from collections.abc import Collection
from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from accounts import audit, mail
from accounts.models import Client, Invitation, Lab, Role, User
from accounts.models.users import normal_address
from accounts.permissions import require
from accounts.services import editing
from accounts.services.users import PERSON_FIELDS, create_user, managers_of, role_flags
from rfexposure.errors import Refused

LIFETIME = timedelta(days=7)


@transaction.atomic
def invite_staff(
    actor: User, email: str, name: str, roles: Collection[str], job_title: str = ""
) -> tuple[Invitation, str]:
    """Returns the invitation and the path of its link, which is not stored. Show that to lab admins only."""
    require(actor, Role.LAB_ADMIN)
    return _invite(actor, Invitation(), {"email": email, "name": name, "job_title": job_title, **role_flags(roles)})


@transaction.atomic
def invite_client_user(actor: User, client: Client, email: str, name: str) -> tuple[Invitation, str]:
    """Returns the same as `invite_staff`."""
    invitation = Invitation(client=client)
    require(actor, *managers_of(invitation))
    return _invite(actor, invitation, {"email": email, "name": name})


@transaction.atomic
def resend(actor: User, invitation: Invitation) -> tuple[Invitation, str]:
    """Send a new link, which ends the old one."""
    require(actor, *managers_of(invitation))
    invitation = editing.locked(invitation)
    path = _renew_link(actor, invitation)
    invitation.save()
    audit.record(actor, "invitation.resend", invitation, f"Sent {invitation} a new invitation")
    _send(invitation, path)
    return invitation, path


@transaction.atomic
def revoke(actor: User, invitation: Invitation) -> None:
    require(actor, *managers_of(invitation))
    mail.take_back(invitation.mail_topic)
    editing.remove(actor, invitation, ("email", "name"), "Revoked the invitation of {}")


def open_invitation(token: str) -> Invitation | None:
    return Invitation.objects.filter(token_sha256=_digest(token), expires_at__gt=timezone.now()).first()


@transaction.atomic
def accept(token: str, name: str, password: str) -> User:
    invitation = open_invitation(token)
    if invitation is None or editing.locked(invitation).token_sha256 != invitation.token_sha256:
        raise Refused("This invitation has expired or has been used.")
    values = {field: getattr(invitation, field) for field in PERSON_FIELDS} | {"name": name}
    user = create_user(User(client=invitation.client), values, password)
    audit.record(user, "invitation.accept", user, f"Accepted the invitation sent by {invitation.invited_by}")
    mail.take_back(invitation.mail_topic)
    invitation.delete()
    return user


def _invite(actor: User, invitation: Invitation, values: dict[str, object]) -> tuple[Invitation, str]:
    values["email"] = normal_address(str(values["email"]))
    editing.assign(invitation, values)
    if User.objects.filter(email=invitation.email).exists():
        raise Refused("This address already has an account.", "email")
    path = _renew_link(actor, invitation)
    summary = "Invited {0} to the portal of {0.client}" if invitation.client else "Invited {} to the lab's staff"
    editing.create(actor, invitation, values, summary)
    _send(invitation, path)
    return invitation, path


def _renew_link(actor: User, invitation: Invitation) -> str:
    token = secrets.token_urlsafe(32)
    invitation.token_sha256 = _digest(token)
    invitation.expires_at = timezone.now() + LIFETIME
    invitation.invited_by = actor
    return reverse("invitation-accept", args=[token])


def _send(invitation: Invitation, path: str) -> None:
    lab_name = Lab.current().name or "the lab"
    purpose = (
        f"to download the RF exposure reports and certificates of {invitation.client} from {lab_name}"
        if invitation.client
        else f"to work on RF exposure reports at {lab_name}"
    )
    text = (
        f"{invitation.invited_by} invites you {purpose}. "
        f"Choose your password at this link, which works once, within {LIFETIME.days} days:"
    )
    subject = f"Your invitation from {lab_name}"
    mail.send_link(invitation.email, subject, text, path, expires_at=invitation.expires_at, topic=invitation.mail_topic)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
