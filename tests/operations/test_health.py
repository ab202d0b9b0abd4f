from rfexposure.runtime import embedded_worker


def test_liveness_needs_neither_sign_in_nor_database(client):
    assert client.get("/healthz").json() == {"status": "ok"}


def test_readiness(client, db):
    response = client.get("/readyz")
    assert response.status_code == 200
    assert response.json() == {"status": "ok", "checks": {"database": "ok", "storage": "ok", "broker": "ok"}}


def test_a_failure_is_named_and_its_cause_only_logged(client, db, files, caplog, monkeypatch):
    files.write_text("not a folder")
    monkeypatch.setattr(embedded_worker, "has_failed", lambda: True)

    response = client.get("/readyz")

    assert response.status_code == 503
    assert response.json()["checks"] == {"database": "ok", "storage": "failed", "broker": "failed"}
    assert str(files) in caplog.text
