"""What DATABASE_URL leaves unsaid, for each database."""

from typing import Any

from django.core.exceptions import ImproperlyConfigured

from rfexposure.runtime import environment

# Enough for every thread of `serve`. Connections beyond the first are opened when needed, and closed when idle.
_POOL = {"min_size": 1, "max_size": 20, "timeout": 10}
_OPTIONS_OF_DJANGO = {"assume_role", "isolation_level", "prepare_threshold", "server_side_binding"}


def completed(database: dict[str, Any]) -> dict[str, Any]:
    return _for_sqlite(database) if database["ENGINE"].endswith("sqlite3") else _for_postgresql(database)


def _for_sqlite(database: dict[str, Any]) -> dict[str, Any]:
    # Immediate transactions stand in for row locks. Recursive triggers make REPLACE meet the delete guards.
    options = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA recursive_triggers=ON",
    }
    return database | {"OPTIONS": options}


def _for_postgresql(database: dict[str, Any]) -> dict[str, Any]:
    from psycopg.pq import Conninfo

    options = {"connect_timeout": 10, **database.get("OPTIONS", {})}
    try:
        pooled = environment.boolean(str(options.pop("pool", False)))
    except ValueError:
        raise ImproperlyConfigured("DATABASE_URL's option pool must be true or false.") from None
    # Some providers add this to their URLs. Nothing here needs to be told.
    options.pop("pgbouncer", None)
    known = _OPTIONS_OF_DJANGO | {option.keyword.decode() for option in Conninfo.get_defaults()}
    if unknown := sorted(options.keys() - known):
        raise ImproperlyConfigured(f"DATABASE_URL has the option {unknown[0]}, which PostgreSQL does not know.")
    return database | {
        "OPTIONS": options | {"pool": _POOL} if pooled else options,
        "CONN_MAX_AGE": 0 if pooled else 60,
        "CONN_HEALTH_CHECKS": True,
        # A cursor cannot outlast a transaction behind PgBouncer. Large tables are read with `db.batches`.
        "DISABLE_SERVER_SIDE_CURSORS": True,
    }
