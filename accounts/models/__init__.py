from accounts.models.audit import AuditEntry
from accounts.models.clients import Client, Contact
from accounts.models.invitations import Invitation
from accounts.models.lab import Accreditation, Lab, Site
from accounts.models.mail import Mail
from accounts.models.users import Role, User

__all__ = ["Accreditation", "AuditEntry", "Client", "Contact", "Invitation", "Lab", "Mail", "Role", "Site", "User"]
