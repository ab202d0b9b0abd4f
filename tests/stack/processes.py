"""Child processes that are certain to end, and waiting without fixed sleeps."""

import os
import shutil
import signal
import socket
import subprocess
import time
from contextlib import suppress

DEADLINE_S = 120


class Unavailable(Exception):
    """This computer lacks a server or a program. Under pytest, the test is skipped."""


def program(name):
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    if path is None:
        raise Unavailable(f"{name} is not installed")
    return path


def free_port():
    """It is left in TIME_WAIT: for a minute the system gives it to nobody else, but a server can ask for it."""
    with socket.create_server(("127.0.0.1", 0)) as listener, socket.create_connection(listener.getsockname()):
        listener.accept()[0].close()
        return listener.getsockname()[1]


def accepts_connections(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_for(condition, what):
    """The first true value of `condition()`."""
    give_up_at = time.monotonic() + DEADLINE_S
    while not (value := condition()):
        if time.monotonic() > give_up_at:
            raise TimeoutError(f"Waited {DEADLINE_S} s for {what}")
        time.sleep(0.1)
    return value


class Process:
    """A command in a process group of its own, so that its children end with it."""

    def __init__(self, command, log_path, environment=None):
        self.log_path = log_path
        with log_path.open("wb") as log:
            self._child = subprocess.Popen(
                command,
                cwd=log_path.parent,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )

    @property
    def output(self):
        return self.log_path.read_text(errors="replace")

    @property
    def pid(self):
        return self._child.pid

    @property
    def is_running(self):
        return self._child.poll() is None

    def wait_until(self, condition, what):
        def holds():
            was_running = self.is_running
            value = condition()
            assert value or was_running, f"{self._child.args} ended before {what}:\n{self.output}"
            return value

        return wait_for(holds, what)

    def send(self, number):
        self._child.send_signal(number)

    def wait(self):
        return self._child.wait(DEADLINE_S)

    def stop(self, number=signal.SIGTERM):
        """Ask it to stop, and return its exit status."""
        self.send(number)
        return self.wait()

    def kill(self):
        # Once the leader has been waited for, its id may be another process's.
        if self._child.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self._child.pid, signal.SIGKILL)
            self._child.wait()
