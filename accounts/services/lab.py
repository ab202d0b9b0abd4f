"""The lab's profile, which only a lab admin changes. Submitted revisions keep their own copy of it."""

from typing import IO

from django.db import transaction

from accounts import audit
from accounts.models import Accreditation, Lab, Role, Site, User
from accounts.permissions import require
from accounts.services import editing
from rfexposure.storage.images import store_image


def _locked_lab() -> Lab:
    return editing.locked(Lab.objects.get_or_create(pk=1)[0])


@transaction.atomic
def update_profile(actor: User, **values: object) -> Lab:
    """Change the named fields of the Lab, and no others."""
    require(actor, Role.LAB_ADMIN)
    lab = _locked_lab()
    editing.update(actor, lab, values, "Changed the lab's profile")
    return lab


def set_logo(actor: User, upload: IO[bytes] | None) -> Lab:
    """None removes the logo."""
    require(actor, Role.LAB_ADMIN)
    sha256 = "" if upload is None else store_image(upload, "logo")
    with transaction.atomic():
        lab = _locked_lab()
        if sha256 != lab.logo_sha256:
            summary = "Changed the lab's logo" if sha256 else "Removed the lab's logo"
            audit.record(actor, "lab.logo", lab, summary, before={"Logo": lab.logo_sha256}, after={"Logo": sha256})
            lab.logo_sha256 = sha256
            lab.save()
    return lab


@transaction.atomic
def add_site(actor: User, name: str, address: str) -> Site:
    require(actor, Role.LAB_ADMIN)
    return editing.create(actor, Site(), {"name": name, "address": address}, "Added the site {}")


@transaction.atomic
def update_site(actor: User, site: Site, name: str, address: str) -> Site:
    require(actor, Role.LAB_ADMIN)
    site = editing.locked(site)
    editing.update(actor, site, {"name": name, "address": address}, "Changed the site {}")
    return site


@transaction.atomic
def remove_site(actor: User, site: Site) -> None:
    require(actor, Role.LAB_ADMIN)
    editing.remove(actor, site, ("name", "address"), "Removed the site {}")


@transaction.atomic
def add_accreditation(actor: User, authority: str, number: str, scope: str = "") -> Accreditation:
    require(actor, Role.LAB_ADMIN)
    values = {"authority": authority, "number": number, "scope": scope}
    return editing.create(actor, Accreditation(), values, "Added the accreditation {}")


@transaction.atomic
def update_accreditation(
    actor: User, accreditation: Accreditation, authority: str, number: str, scope: str = ""
) -> Accreditation:
    require(actor, Role.LAB_ADMIN)
    accreditation = editing.locked(accreditation)
    values = {"authority": authority, "number": number, "scope": scope}
    editing.update(actor, accreditation, values, "Changed the accreditation {}")
    return accreditation


@transaction.atomic
def remove_accreditation(actor: User, accreditation: Accreditation) -> None:
    require(actor, Role.LAB_ADMIN)
    editing.remove(actor, accreditation, ("authority", "number", "scope"), "Removed the accreditation {}")
