from typing import Any

from django.conf import settings

from accounts.models import User
from rfexposure.jobs.forms import MessageForm
from rfexposure.jobs.services import conversation


def thread_context(user: User, subject: conversation.Subject) -> dict[str, Any]:
    """What jobs/parts/thread.html shows."""
    return {
        "thread": conversation.thread(subject),
        "message_form": MessageForm(initial={"is_question": not conversation.is_asked(user, subject)}),
        "max_megabytes": settings.MAX_ATTACHMENT_BYTES >> 20,
    }
