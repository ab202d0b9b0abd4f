"""A real SMTP server on a free loopback port, whose answers a test chooses."""

import asyncio
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from tests.stack.processes import free_port


class MailServer:
    """`replies` maps RCPT or DATA to the refusal that it gets. `delays_s` maps RCPT, DATA or QUIT to a wait."""

    def __init__(self, **options):
        self.port, self._options = free_port(), options
        self.replies, self.delays_s = {}, {}
        self.recipients_named, self.offered, self.accepted = [], [], []
        self._controller = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        self._controller = Controller(
            self, hostname="127.0.0.1", port=self.port, server_hostname="mail.test", ready_timeout=60, **self._options
        )
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.recipients_named.append(address)
        await asyncio.sleep(self.delays_s.get("RCPT", 0))
        envelope.rcpt_tos.append(address)
        return self.replies.get("RCPT", "250 OK")

    async def handle_DATA(self, server, session, envelope):
        message = message_from_bytes(envelope.content, policy=policy.default)
        self.offered.append(message)
        if "DATA" in self.replies:
            return self.replies["DATA"]
        # Like a real server, it has the message before it says so.
        self.accepted.append(message)
        await asyncio.sleep(self.delays_s.get("DATA", 0))
        return "250 OK"

    async def handle_QUIT(self, server, session, envelope):
        await asyncio.sleep(self.delays_s.get("QUIT", 0))
        return "221 Bye"
