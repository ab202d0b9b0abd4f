"""An S3-compatible store that knows no checksums, and that can refuse."""

import re
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
import requests

from tests.cast import png
from tests.stack.lab import PASSWORD, Lab, fetch, seed
from tests.stack.processes import DEADLINE_S, wait_for
from tests.stack.servers import s3_settings


class PlainStore(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def attend(self):
        content = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if refusal := self.server.refusals.get(self.command):
            return self.refuse(*refusal)
        if any("checksum" in name.lower() or name.lower() == "x-amz-trailer" for name in self.headers):
            return self.refuse(501, "NotImplemented")
        if self.command == "PUT":
            self.server.objects[self.path] = content
            return self.answer(200, b"")
        if self.path not in self.server.objects:
            return self.refuse(404, "NoSuchKey")
        return self.answer(200, self.server.objects[self.path])

    do_GET = do_HEAD = do_PUT = attend

    def refuse(self, status, code):
        self.answer(status, f"<Error><Code>{code}</Code><Message>For account 123456</Message></Error>".encode())

    def answer(self, status, content):
        self.send_response(status)
        self.send_header("Content-Length", str(len(content)))
        self.send_header("ETag", '"0"')
        self.end_headers()
        self.wfile.write(b"" if self.command == "HEAD" else content)


@pytest.fixture
def store():
    with ThreadingHTTPServer(("127.0.0.1", 0), PlainStore) as server:
        server.objects, server.refusals = {}, {}
        Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        yield server
        server.shutdown()


def page(lab, role, path):
    with requests.Session() as session:
        session.trust_env = False
        form = session.get(f"{lab.address}/sign-in/", timeout=DEADLINE_S).text
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', form)[1]
        credentials = {"username": f"{role}@example.com", "password": PASSWORD, "csrfmiddlewaretoken": token}
        session.post(f"{lab.address}/sign-in/", credentials, timeout=DEADLINE_S).raise_for_status()
        return session.get(f"{lab.address}{path}", timeout=DEADLINE_S)


def test_a_store_without_checksums_serves_and_each_of_its_refusals_is_named(installation, store, pdfsig):
    installation.environment |= s3_settings(store.server_port) | {"RFEXPOSURE_SWEEP_INTERVAL_S": "0.5"}
    lab = Lab(installation.serve().address, seed(installation), installation.folder)
    revision, eut = lab.approve(), lab.add_eut()
    lab.issued_once(revision)
    document = f"documents/{lab.current(revision)['documents'][0]['id']}/"
    assert fetch(f"{lab.address}/readyz").status_code == 200

    store.refusals = {"PUT": (403, "AccessDenied")}
    cause = "The file store refused access (S3 status 403, AccessDenied)."
    upload = {"data": {"version": eut["version"]}, "files": {"file": ("front.png", png().read())}}
    refused = lab.request("engineer", "POST", f"euts/{eut['id']}/photos/", **upload)
    assert (refused.status_code, refused.json()["detail"]) == (503, cause)
    assert fetch(f"{lab.address}/readyz").json()["checks"]["storage"] == "failed"
    delayed = lab.approve()
    assert cause in wait_for(lambda: lab.current(delayed)["issue_error"], "the failure")
    assert "For account 123456" in installation.logs()

    for store.refusals, cause in [
        ({"HEAD": (403, "AccessDenied")}, "The file store refused access (S3 status 403)."),
        ({"GET": (503, "SlowDown")}, "The file store is busy or unavailable (S3 status 503, SlowDown)."),
    ]:
        for answer in (lab.request("owner", "GET", document), page(lab, "owner", f"/{document}")):
            assert answer.status_code == 503
            assert cause in answer.text
            assert "123456" not in answer.text
        assert fetch(f"{lab.address}/readyz").status_code == 503

    store.refusals = {}
    lab.issued_once(delayed)
    assert fetch(f"{lab.address}/readyz").status_code == 200
