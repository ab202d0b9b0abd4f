import pytest
from asn1crypto import core, parser, tsp

from reports.signing import SigningError, sign, verify
from tests.reports.signing.authority import timestamp, timestamp_server, tls_context
from tests.stack.processes import free_port


@pytest.fixture
def is_timestamped(unsigned, key):
    return lambda url: (
        verify(sign(unsigned, key, reason="Issued", timestamp_url=url), [key.certificate_der]).timestamped
    )


@pytest.mark.parametrize(
    "media_type",
    ["application/timestamp-response", "application/timestamp-reply; charset=UTF-8", "application/octet-stream"],
)
def test_any_media_type_will_do(is_timestamped, media_type):
    with timestamp_server(media_type=media_type) as url:
        assert is_timestamped(url)


def test_granted_with_modifications_is_granted(is_timestamped):
    def modified(request):
        answer = tsp.TimeStampResp.load(timestamp(request)[1])
        answer["status"] = {"status": "granted_with_mods"}
        return 200, answer.dump()

    with timestamp_server(modified) as url:
        assert is_timestamped(url)


@pytest.mark.parametrize(
    ("http_status", "status", "reason"),
    [
        (
            200,
            {"status_string": ["Quota\0used up"], "fail_info": {"bad_request"}},
            "“Quota used up”; it does not permit",
        ),
        (400, {"fail_info": {"bad_alg"}}, "it does not accept the hash algorithm"),
        (200, {"status": "waiting"}, "its status is waiting, with no reason"),
    ],
)
def test_a_rejection_gives_its_own_reason(is_timestamped, http_status, status, reason):
    rejection = parser.emit(0, 1, core.Sequence.tag, tsp.PKIStatusInfo({"status": "rejection", **status}).dump())
    with timestamp_server(lambda _: (http_status, rejection)) as url, pytest.raises(SigningError, match=reason):
        is_timestamped(url)


def test_the_answer_to_another_request_is_refused(is_timestamped):
    def stale(request):
        query = tsp.TimeStampReq.load(request)
        query["nonce"] = 1
        return timestamp(query.dump(force=True))

    with timestamp_server(stale) as url, pytest.raises(SigningError, match="the nonce differs"):
        is_timestamped(url)


@pytest.mark.parametrize("variable", ["http_proxy", "HTTP_PROXY"])
def test_the_proxy_variables_are_obeyed(is_timestamped, monkeypatch, variable):
    behind_the_proxy, requests = f"http://127.0.0.1:{free_port()}/stamp", []
    with timestamp_server(requests=requests) as proxy:
        monkeypatch.setenv(variable, proxy.replace("//", "//lab:secret@"))
        assert is_timestamped(behind_the_proxy)
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        with pytest.raises(SigningError, match=r"127\.0\.0\.1 is unreachable"):
            is_timestamped(behind_the_proxy)
    assert [(path, headers["Proxy-Authorization"]) for path, headers in requests] == [
        (behind_the_proxy, "Basic bGFiOnNlY3JldA==")
    ]


def test_a_proxy_at_fault_is_named_as_such(is_timestamped, monkeypatch):
    url = f"https://127.0.0.1:{free_port()}/"
    monkeypatch.setenv("HTTPS_PROXY", f"http://lab:secret@127.0.0.1:{free_port()}")
    with pytest.raises(SigningError, match=r"behind the proxy 127\.0\.0\.1:\d+, which is unreachable\.$"):
        is_timestamped(url)
    with timestamp_server() as without_tunnels:
        monkeypatch.setenv("HTTPS_PROXY", without_tunnels)
        with pytest.raises(SigningError, match="a proxy that answered with HTTP status 501"):
            is_timestamped(url)


def test_a_password_in_the_address_is_sent(is_timestamped):
    requests = []
    with timestamp_server(requests=requests) as url:
        assert is_timestamped(url.replace("//", "//lab:secret@"))
    assert requests[0][1]["Authorization"] == "Basic bGFiOnNlY3JldA=="


@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"])
def test_a_private_ca_is_trusted_once_it_is_named(is_timestamped, monkeypatch, tmp_path, variable):
    with timestamp_server(tls=tls_context(tmp_path)) as url:
        with pytest.raises(SigningError, match=r"TLS certificate that is not trusted.*set SSL_CERT_FILE"):
            is_timestamped(url)
        monkeypatch.setenv(variable, str(tmp_path / "lost.pem"))
        with pytest.raises(SigningError, match=f"{variable} names .*lost.pem, which cannot be read"):
            is_timestamped(url)
        monkeypatch.setenv(variable, str(tmp_path / "root.pem"))
        assert is_timestamped(url)
