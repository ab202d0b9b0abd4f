from contextlib import contextmanager

import pytest


@pytest.fixture
def mail_of(django_capture_on_commit_callbacks, mailoutbox):
    """`with mail_of() as sent:` gives the mail that the block's steps send, once it has ended."""

    @contextmanager
    def capture():
        sent, earlier = [], len(mailoutbox)
        with django_capture_on_commit_callbacks(execute=True):
            yield sent
        sent += mailoutbox[earlier:]

    return capture
