import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from types import SimpleNamespace

import pkcs11
import pytest
from cryptography.hazmat.primitives.asymmetric import ec, rsa

from reports.signing import SigningError, sign, verify
from reports.signing.tokens.key import TokenKey
from tests.reports.pdf.reading import poppler
from tests.reports.signing.authority import ROOT, certify, rsa_key
from tests.reports.signing.softhsm import PIN
from tests.stack.installation import CHECKOUT


def ec_key():
    return ec.generate_private_key(ec.SECP384R1())


@pytest.fixture
def token(hsm, tmp_path):
    return TokenKey(module_path=hsm.module, pin=PIN, memory_folder=tmp_path / "memory")


@pytest.fixture
def stored(hsm):
    private_key = ec_key()
    hsm.store(private_key, certify(private_key, "Test laboratory"), ROOT)
    return private_key


@pytest.fixture
def logins(monkeypatch):
    """Notes each PIN that reaches the token. SoftHSM never locks, so `flags` stands in for a token that does."""
    seen, find = SimpleNamespace(pins=[], flags=0), TokenKey._token

    def watched(self, slots):
        real = find(self, slots)

        def open_session(user_pin):
            seen.pins.append(user_pin)
            return real.open(user_pin=user_pin)

        return SimpleNamespace(flags=real.flags | seen.flags, open=open_session)

    monkeypatch.setattr(TokenKey, "_token", watched)
    return seen


@pytest.mark.parametrize(("make", "asks_each_time"), [(rsa_key, False), (ec_key, False), (rsa_key, True)])
def test_pdfsig_accepts_a_signature_from_the_token(hsm, token, unsigned, make, asks_each_time):
    private_key = make()
    strangers = certify(ec_key(), "Someone else")
    hsm.store(private_key, strangers, certify(private_key, "Test laboratory"), ROOT, asks_each_time=asks_each_time)
    key = token.load()
    signed = sign(unsigned, key, reason="Issued")

    said = poppler("pdfsig", signed, "-nocert")
    assert "Signature is Valid" in said
    assert "Total document signed" in said
    assert (verify(signed, [key.certificate_der]).subject, key.chain) == ("Test laboratory", (ROOT,))
    assert PIN not in repr(key)


def test_the_token_signs_for_the_long_term(hsm, token, pki, unsigned):
    from_file = pki.key()
    hsm.store(from_file.private_key, from_file.certificate, *from_file.chain)
    key = token.load()
    signed = sign(unsigned, key, reason="Issued", timestamp_url=pki.timestamp_url, long_term="B-LTA")
    assert verify(signed, [key.certificate_der]).long_term == "B-LTA"


def test_threads_take_turns(stored, token, unsigned):
    key = token.load()
    with ThreadPoolExecutor(4) as pool:
        signed = list(pool.map(lambda _: sign(unsigned, key, reason="Issued"), range(4)))
    assert {verify(pdf, [key.certificate_der]).subject for pdf in signed} == {"Test laboratory"}


def test_the_certificate_may_come_from_a_file_and_the_newest_valid_one_counts(hsm, token):
    private_key = ec_key()
    hsm.store(private_key)
    with pytest.raises(SigningError, match="certificate is neither in the token nor"):
        token.load([ROOT])
    spans = {"Expired": (-9, -2), "Renewed": (-1, 400), "Ending": (-300, 3), "Next": (5, 900)}
    assert token.load([certify(private_key, name, days) for name, days in spans.items()]).subject == "Renewed"


def test_a_wrong_pin_is_tried_once(stored, token, logins):
    for _ in range(3):
        with pytest.raises(SigningError, match="refused the PIN") as refusal:
            replace(token, pin="mistyped").load()
    assert logins.pins == ["mistyped"]
    assert "mistyped" not in f"{refusal.value}{list(token.memory_folder.iterdir())}"
    assert token.load().subject == "Test laboratory"


def test_a_pin_that_was_changed_under_a_loaded_key_is_tried_once(hsm, stored, token, logins, unsigned):
    key = token.load()
    with hsm.session() as session:
        session.set_pin(PIN, "another-pin")
    for _ in range(3):
        with pytest.raises(SigningError, match="refused the PIN"):
            sign(unsigned, key, reason="Issued")
    assert len(logins.pins) == 2

    with hsm.session("another-pin") as session:
        session.set_pin("another-pin", PIN)
    token.load(at_any_risk=True)
    assert verify(sign(unsigned, key, reason="Issued"), [key.certificate_der])


@pytest.mark.parametrize(
    ("flag", "cause"),
    [(pkcs11.TokenFlag.USER_PIN_FINAL_TRY, "One more wrong PIN"), (pkcs11.TokenFlag.USER_PIN_LOCKED, "is locked")],
)
def test_the_last_try_is_left_to_a_person(stored, token, logins, flag, cause):
    logins.flags = flag
    with pytest.raises(SigningError, match=cause):
        token.load()
    assert logins.pins == []


def test_among_several_tokens_and_keys_one_must_be_named(hsm, stored, token):
    hsm.store(rsa_key(), certify(rsa_key(), "Spare"), label="Spare")
    hsm.add_token("Another token")
    with pytest.raises(SigningError, match=r"more than one token.*“Another token”"):
        token.load()
    token = replace(token, token_name="Lab token")
    with pytest.raises(SigningError, match=r"more than one signing key.*“Spare” \(5370\)"):
        token.load()
    assert [replace(token, key_name=name).load().subject for name in ("Reports", "5370")] == [
        "Test laboratory",
        "Spare",
    ]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"module_path": "/nowhere/module.so"}, "module /nowhere/module.so cannot be started: No such file"),
        ({"token_name": "Lost"}, "No token is named “Lost”. Found: “Lab token”"),
        ({"key_name": "Lost"}, "No signing key is named “Lost”. Found: “Reports”"),
    ],
)
def test_what_is_not_there_is_named(stored, token, change, cause):
    with pytest.raises(SigningError, match=cause):
        replace(token, **change).load()


def test_a_weak_key_is_refused_when_loaded(hsm, token):
    weak = rsa.generate_private_key(65537, 1024)
    hsm.store(weak, certify(weak, "Weak"))
    with pytest.raises(SigningError, match="1024 bits"):
        token.load()


TRYING_A_WRONG_PIN = """
import sys, pathlib
from reports.signing import SigningError
from reports.signing.tokens.key import TokenKey
try:
    TokenKey(module_path=sys.argv[1], pin="mistyped", memory_folder=pathlib.Path(sys.argv[2])).load()
except SigningError as refusal:
    print(type(refusal.__cause__).__name__)
"""


@pytest.mark.slow
def test_of_several_processes_only_one_tries_a_wrong_pin(stored, token):
    def attempt(_):
        command = [sys.executable, "-c", TRYING_A_WRONG_PIN, token.module_path, token.memory_folder]
        return subprocess.run(command, cwd=CHECKOUT, capture_output=True, text=True, check=True).stdout.strip()

    with ThreadPoolExecutor(3) as pool:
        assert sorted(pool.map(attempt, range(3))) == ["NoneType", "NoneType", "PinIncorrect"]
