"""The demo's lab, clients and accounts."""

import json
import secrets
from typing import NamedTuple

from django.conf import settings

from accounts.models import Accreditation, Client, Contact, Lab, Site, User
from rfexposure.storage.private_files import read_or_create

AUDIO = "Imaginary Audio Ltd."
AVIONICS = "Make-Believe Avionics Inc."
_CLIENTS = {
    AUDIO: ("20 Sample Street\nSampleton, EX 00002", "compliance@imaginary-audio.example", "+1 202 555 0120"),
    AVIONICS: ("300 Placeholder Way\nSampleton, EX 00003", "approvals@make-believe.example", "+1 202 555 0130"),
}


class Account(NamedTuple):
    name: str
    email: str
    job_title: str = ""
    role_field: str = ""
    client: str = ""

    def user(self) -> User:
        return User.objects.get(email=self.email)

    def password(self) -> str:
        return str(json.loads(read_or_create(settings.DATA_DIR / "demo-passwords.json", _new_passwords))[self.email])


ADMIN = Account("Demo Lab Admin", "admin@demo.example", "Quality manager", "is_lab_admin")
ENGINEER = Account("Demo Engineer", "engineer@demo.example", "RF engineer", "is_engineer")
REVIEWER = Account("Demo Reviewer", "reviewer@demo.example", "Technical manager", "is_reviewer")
CLIENT = Account("Demo Client", "client@demo.example", client=AUDIO)
ACCOUNTS = (
    ADMIN,
    ENGINEER,
    REVIEWER,
    CLIENT,
    Account("Demo Other Client", "other-client@demo.example", client=AVIONICS),
)


def create() -> Lab:
    Site.objects.create(name="Main laboratory", address="1 Example Road\nSampleton, EX 00001")
    Accreditation.objects.create(
        authority="Fictional Accreditation Body", number="DEMO-0001", scope="For demonstration only"
    )
    clients = {}
    for name, (address, email, phone) in _CLIENTS.items():
        clients[name] = Client.objects.create(name=name, address=address)
        Contact.objects.create(client=clients[name], name="Compliance desk", email=email, phone=phone)
    for account in ACCOUNTS:
        role = {account.role_field: True} if account.role_field else {"client": clients[account.client]}
        User.objects.create_user(
            account.email, account.password(), name=account.name, job_title=account.job_title, **role
        )
    return Lab.objects.create(
        pk=1,
        name="Fictional Test Laboratory",
        email="reports@demo.example",
        phone="+1 202 555 0100",
        website="www.demo.example",
    )


def sign_ins() -> str:
    lines = ["Demo sign-ins (role, email, password):"]
    for account in ACCOUNTS:
        user = User.objects.filter(email=account.email, is_active=True).first()
        if user:
            password = account.password() if user.check_password(account.password()) else "(changed since)"
            lines.append(f"  {account.name.removeprefix('Demo ').capitalize():<14}{account.email:<28}{password}")
    return "\n".join(lines)


def _new_passwords() -> bytes:
    return json.dumps({account.email: secrets.token_hex(8) for account in ACCOUNTS}, indent=2).encode()
