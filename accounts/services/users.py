"""Users' details, roles and access. Nothing here changes a user's address or client: those are for life."""

from collections.abc import Collection, Mapping

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from accounts import audit, mail
from accounts.models import Invitation, Role, User
from accounts.models.users import Person, normal_address
from accounts.permissions import holds, require
from accounts.services import editing
from accounts.services.clients import CLIENT_EDITORS
from rfexposure.errors import Refused

ROLE_FIELDS = {Role.LAB_ADMIN: "is_lab_admin", Role.ENGINEER: "is_engineer", Role.REVIEWER: "is_reviewer"}
PERSON_FIELDS = ("email", "name", "job_title", *ROLE_FIELDS.values())


def managers_of(person: Person) -> tuple[Role, ...]:
    return CLIENT_EDITORS if person.client_id else (Role.LAB_ADMIN,)


def role_flags(roles: Collection[str]) -> dict[str, object]:
    if not roles or not set(roles) <= set(ROLE_FIELDS):
        raise Refused(f"Choose one or more of the roles {', '.join(ROLE_FIELDS)}.", "roles")
    return {field: role in roles for role, field in ROLE_FIELDS.items()}


def give_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refused(" ".join(error.messages), "password") from None
    user.set_password(password)


def create_user(user: User, values: Mapping[str, object], password: str) -> User:
    """The step that invitations and the first admin share. It checks nobody's permission."""
    give_password(user, password)
    return editing.create(None, user, values, "Opened the account of {0} ({0.email})")


@transaction.atomic
def create_first_admin(email: str, name: str, password: str, *, all_roles: bool = False) -> User:
    refuse_second_admin()
    roles = role_flags(list(ROLE_FIELDS) if all_roles else [Role.LAB_ADMIN])
    return create_user(User(), {"email": normal_address(email), "name": name, **roles}, password)


def refuse_second_admin() -> None:
    if User.objects.filter(is_lab_admin=True, is_active=True).exists():
        raise Refused("This installation has a lab admin, who invites others on the Users page.")


@transaction.atomic
def update_user(
    actor: User,
    user: User,
    name: str | None = None,
    job_title: str | None = None,
    roles: Collection[str] | None = None,
) -> User:
    """Anyone may change their own name and job title. A value that is left out stays as it is."""
    require(actor, *(Role if actor == user and roles is None else managers_of(user)))
    values = editing.given(name=name, job_title=job_title)
    if roles is not None:
        if user.client_id:
            raise Refused("A client's user cannot hold a role in the lab.", "roles")
        values |= role_flags(roles)
        if Role.LAB_ADMIN not in roles:
            _keep_an_admin(user, "roles")
    user = editing.locked(user)
    editing.update(actor, user, values, "Changed the account of {}")
    _expire_invitations_beyond_authority(user)
    return user


@transaction.atomic
def deactivate(actor: User, user: User) -> User:
    require(actor, *managers_of(user))
    _keep_an_admin(user, None)
    user = editing.locked(user)
    if editing.update(actor, user, {"is_active": False}, "Deactivated the account of {}"):
        end_access(user)
        _expire_invitations_beyond_authority(user)
    return user


@transaction.atomic
def reactivate(actor: User, user: User) -> User:
    require(actor, *managers_of(user))
    user = editing.locked(user)
    if editing.update(actor, user, {"is_active": True}, "Reactivated the account of {}"):
        end_access(user)
    return user


def end_access(user: User) -> None:
    """End every session, API token and password link that the user has been given so far."""
    user.access_since = timezone.now()
    user.save(update_fields=["access_since"])


def _keep_an_admin(leaving: User, field: str | None) -> None:
    # Locking all of them stops two admins from removing each other at the same moment.
    admins = User.objects.select_for_update(no_key=True).filter(is_lab_admin=True, is_active=True).order_by("pk")
    if list(admins) == [leaving]:
        raise Refused("The lab needs an active lab admin. Give that role to someone else first.", field)


def _expire_invitations_beyond_authority(sender: User) -> None:
    # The sender may have kept the link, and could come back through it.
    for invitation in Invitation.objects.filter(invited_by=sender, expires_at__gt=timezone.now()):
        if not holds(sender, *managers_of(invitation)):
            Invitation.objects.filter(pk=invitation.pk, invited_by=sender).update(expires_at=timezone.now())
            mail.take_back(invitation.mail_topic)
            audit.record(None, "invitation.expire", invitation, f"Ended {sender}'s invitation of {invitation}")
