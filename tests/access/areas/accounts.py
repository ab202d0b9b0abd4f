"""Signing in, one's own account, clients, users and the lab."""

from accounts.models import Accreditation, Site, User
from accounts.services import invitations, lab, passwords
from rfexposure.api import tokens
from tests.access.rules import (
    ADMIN,
    EDITORS,
    ENGINEER,
    PUBLIC,
    REVIEWER,
    STAFF,
    USERS,
    Rule,
    for_managers,
)
from tests.cast import png

PEOPLE = ("client user", "staff user")
INVITED = ("client's invitation", "staff invitation")

PAGES = {
    # Signing in, and one's own account
    "sign-in": [Rule("GET POST", PUBLIC)],
    "sign-in-code": [Rule("GET POST", PUBLIC)],
    "sign-out": [Rule("POST", PUBLIC)],
    "password-reset": [Rule("GET POST", PUBLIC)],
    "password-reset-link": [Rule("GET POST", PUBLIC, "reset link")],
    "invitation-accept": [Rule("GET POST", PUBLIC, "invitation link", shows_owners_data=True)],
    "account": [Rule("GET POST", USERS)],
    "password-change": [Rule("GET POST", USERS)],
    "second-factor-set-up": [Rule("GET POST", USERS)],
    "second-factor-off": [Rule("GET POST", USERS)],
    "api-tokens": [Rule("GET POST", USERS)],
    "api-token-revoke": [Rule("POST", REVIEWER, "reviewer's token", unaware=EDITORS)],
    # Clients, users and the lab
    "client-list": [Rule("GET", STAFF)],
    "client-new": [Rule("GET POST", EDITORS)],
    "client": [Rule("GET", STAFF, "client")],
    "client-edit": [Rule("GET POST", EDITORS, "client")],
    "client-invite": [Rule("GET POST", EDITORS, "client")],
    "contact-new": [Rule("GET POST", EDITORS, "client")],
    "contact": [Rule("GET POST", EDITORS, "contact")],
    "contact-remove": [Rule("POST", EDITORS, "contact")],
    "user-list": [Rule("GET", ADMIN)],
    "user-invite": [Rule("GET POST", ADMIN)],
    "user": for_managers("GET POST", *PEOPLE),
    "user-deactivate": for_managers("POST", *PEOPLE),
    "user-reactivate": for_managers("POST", *PEOPLE),
    "user-unlock": for_managers("POST", *PEOPLE),
    "user-reset-second-factor": [Rule("POST", ADMIN, person) for person in PEOPLE],
    "invitation-resend": for_managers("POST", *INVITED),
    "invitation-revoke": for_managers("POST", *INVITED),
    "lab": [Rule("GET POST", ADMIN)],
    "lab-reports": [Rule("GET POST", ADMIN)],
    "lab-sign-in": [Rule("GET POST", ADMIN)],
    "lab-audit": [Rule("GET", ADMIN)],
    "lab-logo": [Rule("GET POST", ADMIN)],
    "lab-logo-remove": [Rule("POST", ADMIN)],
    "site-new": [Rule("GET POST", ADMIN)],
    "site": [Rule("GET POST", ADMIN, "site")],
    "site-remove": [Rule("POST", ADMIN, "site")],
    "accreditation-new": [Rule("GET POST", ADMIN)],
    "accreditation": [Rule("GET POST", ADMIN, "accreditation")],
    "accreditation-remove": [Rule("POST", ADMIN, "accreditation")],
}

OPERATIONS = {
    "api:clients": [Rule("GET", STAFF), Rule("POST", EDITORS)],
    "api:client": [Rule("GET", STAFF, "client"), Rule("PATCH", EDITORS, "client")],
    "api:client-contacts": [Rule("POST", EDITORS, "client")],
    "api:contact": [Rule("PATCH DELETE", EDITORS, "contact")],
    "api:audit": [Rule("GET", STAFF)],
    "api:me": [Rule("GET PATCH", USERS)],
    "api:users": [Rule("GET", EDITORS)],
    "api:user": for_managers("GET PATCH", *PEOPLE, unaware=ENGINEER),
    "api:user-deactivate": for_managers("POST", *PEOPLE, unaware=ENGINEER),
    "api:user-reactivate": for_managers("POST", *PEOPLE, unaware=ENGINEER),
    "api:invitations": [Rule("GET POST", EDITORS)],
    "api:invitation": for_managers("DELETE", *INVITED, unaware=ENGINEER),
    "api:invitation-resend": for_managers("POST", *INVITED, unaware=ENGINEER),
    "api:lab": [Rule("GET", STAFF), Rule("PATCH", ADMIN)],
    "api:lab-logo": [Rule("GET", STAFF), Rule("PUT DELETE", ADMIN)],
    "api:sites": [Rule("POST", ADMIN)],
    "api:site": [Rule("PUT DELETE", ADMIN, "site")],
    "api:accreditations": [Rule("POST", ADMIN)],
    "api:accreditation": [Rule("PUT DELETE", ADMIN, "accreditation")],
}


def populate(world):
    lab.set_logo(world.lab_admin, png())
    invitation, link = invitations.invite_client_user(world.engineer, world.company, "invited@example.com", "Invited")
    staff_invitation, _ = invitations.invite_staff(world.lab_admin, "recruit@example.com", "Recruit", ["engineer"])
    forgetful = User.objects.create_user("forgetful@example.com", name="Forgetful", is_engineer=True)
    world.add("accreditation", Accreditation.objects.get())
    world.add("client user", world.owner)
    world.add("client's invitation", invitation)
    world.add("contact", world.company.contacts.get())
    world.add("invitation link", link.strip("/").rpartition("/")[2])
    world.add("reset link", forgetful, passwords._tokens.make_token(forgetful))
    world.add("reviewer's token", tokens.create(world.reviewer, "Unreleased token")[0])
    world.add("site", Site.objects.get())
    world.add("staff invitation", staff_invitation)
    world.add("staff user", world.reviewer)
