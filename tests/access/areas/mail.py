"""The outbox, and the lab's rule on approval."""

from accounts.models import Mail
from tests.access.rules import ADMIN, Rule

PAGES = {
    "lab-approval": [Rule("POST", ADMIN)],
    "lab-mail": [Rule("GET POST", ADMIN)],
    "mail-resend-all": [Rule("POST", ADMIN)],
    "mail-resend": [Rule("POST", ADMIN, "mail")],
    "mail-discard": [Rule("POST", ADMIN, "mail")],
}

OPERATIONS = {
    "api:mails": [Rule("GET", ADMIN)],
    "api:mail-test": [Rule("POST", ADMIN)],
    "api:mail-resend-all": [Rule("POST", ADMIN)],
    "api:mail": [Rule("GET DELETE", ADMIN, "mail")],
    "api:mail-resend": [Rule("POST", ADMIN, "mail")],
}


def populate(world):
    world.add("mail", Mail.objects.create(address="someone@example.com", subject="Unreleased mail", state="failed"))
