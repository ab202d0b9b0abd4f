import secrets

import pytest

from tests.stack.installation import Installation
from tests.stack.processes import Unavailable
from tests.stack.servers import postgres_database


@pytest.mark.slow
@pytest.mark.parametrize(("right", "index_count"), [("owner", 2), ("schema", 0)])
def test_postgresql_needs_no_superuser_and_search_is_indexed_for_the_owner(tmp_path, right, index_count):
    role, password = f"rfexposure_{secrets.token_hex(6)}", secrets.token_hex(12)
    try:
        with postgres_database() as database, database.connect() as server:
            server.autocommit = True
            server.execute(f"CREATE ROLE {role} LOGIN PASSWORD '{password}'")
            try:
                grants = {
                    "owner": f"ALTER DATABASE {database.name} OWNER TO {role}",
                    "schema": f"GRANT CREATE ON SCHEMA public TO {role}",
                }
                server.execute(grants[right])
                database.user, database.password = role, password
                url = database.url_at(database.host, database.port)
                output = Installation(tmp_path, DATABASE_URL=url).manage("migrate").stderr
                indexes = server.execute("SELECT 1 FROM pg_indexes WHERE indexdef LIKE '%gin_trgm_ops%'").fetchall()
            finally:
                server.execute(f"REASSIGN OWNED BY {role} TO CURRENT_USER; DROP OWNED BY {role}; DROP ROLE {role}")
    except Unavailable as missing:
        pytest.skip(str(missing))
    assert len(indexes) == index_count
    assert ("pg_trgm cannot be used" in output) == (index_count == 0)
