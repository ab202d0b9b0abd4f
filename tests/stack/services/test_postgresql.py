"""The ways in which labs reach PostgreSQL: through PgBouncer, with a pool, and by mistake at a read-only copy."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.stack.compose import SERVICES
from tests.stack.conftest import skipping_if_unavailable
from tests.stack.lab import Lab, fetch, seed
from tests.stack.servers import RedisServer, pgbouncer

pytestmark = pytest.mark.usefixtures("pdfsig")


@pytest.fixture
def bounced_url(tmp_path, database):
    with skipping_if_unavailable(), pgbouncer(tmp_path, database) as url:
        yield url


def test_everything_works_behind_pgbouncer_in_transaction_mode(installation, bounced_url, tmp_path):
    installation.environment["DATABASE_URL"] = bounced_url
    lab = Lab(installation.serve().address, seed(installation), tmp_path)

    paths = lab.issued_once(lab.approve())

    assert "No damage found." in installation.manage("audit").stdout
    assert "documents: 2" in installation.manage("backup", tmp_path / "lab.zip").stdout
    assert installation.manage("verify", *paths).stdout.count(": OK") == 2
    assert fetch(f"{lab.address}/readyz").status_code == 200


def test_one_process_shares_a_pool_between_its_requests_and_its_workers(installation, database, tmp_path):
    installation.environment |= {"DATABASE_URL": f"{database.url}?pool=true", "RFEXPOSURE_SWEEP_INTERVAL_S": "0.2"}
    server = installation.serve()
    lab = Lab(server.address, seed(installation), tmp_path)

    with ThreadPoolExecutor(12) as pool:
        revisions = list(pool.map(lambda _: lab.submit(), range(24)))

    lab.issued_once(lab.approve(revisions[0]))
    assert "Traceback" not in server.output
    assert "No damage found." in installation.manage("audit").stdout


def test_a_workers_processes_each_have_a_pool(installation, database, tmp_path):
    with skipping_if_unavailable(), RedisServer(tmp_path) as redis:
        installation.environment |= {"DATABASE_URL": f"{database.url}?pool=true", "REDIS_URL": redis.url}
        lab = Lab(installation.serve().address, seed(installation), tmp_path)
        worker = installation.start("worker", SERVICES["worker"]["command"])

        for revision in [lab.approve() for _ in range(3)]:
            lab.issued_once(revision)

        assert "Traceback" not in worker.output


def test_a_read_only_database_is_not_ready(installation, database):
    installation.environment["DATABASE_URL"] = database.url
    address = installation.serve().address
    with database.connect() as connection:
        connection.execute(f"ALTER DATABASE {database.name} SET default_transaction_read_only = on")

    response = fetch(f"{address}/readyz")

    assert (response.status_code, response.json()["checks"]["database"]) == (503, "failed")
    assert "The database is not ready: it is read-only." in installation.logs()
