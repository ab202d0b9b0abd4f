"""Servers of a test's own, all on loopback, and a database of its own on the PostgreSQL server."""

import os
import secrets
import select
import socket
import sys
from contextlib import contextmanager, suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer
from threading import Thread
from urllib.parse import quote

import psycopg
from redis import Redis

from tests.stack.processes import Process, Unavailable, accepts_connections, free_port, program


def postgres_server_url():
    configured = os.environ.get("DATABASE_URL", "")
    if configured.startswith("postgres"):
        return configured
    return os.environ.get("TEST_POSTGRES_URL") or "postgres://postgres@127.0.0.1:5432/postgres"


class Database:
    def __init__(self, server, name):
        self.name, self.host, self.port = name, server.host, server.port
        self.user, self.password = server.user, server.password or ""
        self.url = self.url_at(self.host, self.port)

    def url_at(self, host, port):
        user, password, host = (quote(part, safe="") for part in (self.user, self.password, host))
        return f"postgres://{user}:{password}@{host}:{port}/{self.name}"

    def connect(self):
        return psycopg.connect(self.url)

    def rows(self, sql, *parameters):
        with self.connect() as connection:
            return connection.execute(sql, parameters or None).fetchall()

    @contextmanager
    def holding_writes_to(self, table):
        """Whoever writes to the table stops there, in the middle of their transaction, until this ends."""
        with self.connect() as connection:
            connection.execute(f"LOCK TABLE {table} IN EXCLUSIVE MODE")
            yield

    def waiting_for_locks(self):
        sql = "SELECT count(*) FROM pg_stat_activity WHERE datname = %s AND wait_event_type = 'Lock'"
        return self.rows(sql, self.name)[0][0]


@contextmanager
def postgres_database():
    try:
        server = psycopg.connect(postgres_server_url(), autocommit=True, connect_timeout=10)
    except psycopg.OperationalError as error:
        raise Unavailable(f"PostgreSQL cannot be reached; set TEST_POSTGRES_URL. {error}") from None
    name = f"rfexposure_stack_{secrets.token_hex(6)}"
    with server:
        server.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        try:
            yield Database(server.info, name)
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


class RedisServer:
    """It keeps nothing on disk, so a restart loses every message. `options` are those of redis-server."""

    def __init__(self, folder, *options):
        self._folder, self._options, self.port = folder, options, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = Redis.from_url(self.url)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.client.close()
        self.process.kill()

    def start(self):
        command = [program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = Process([*command, *map(str, self._options)], self._folder / "redis.log")
        self.process.wait_until(lambda: "Ready to accept connections" in self.process.output, "Redis to start")


@contextmanager
def pgbouncer(folder, database):
    """Yields the database's URL through PgBouncer in transaction mode, where no transaction inherits anything."""
    port = free_port()
    password = f"password='{database.password}'" if database.password else ""
    lines = [
        "[databases]",
        f"{database.name} = host={database.host} port={database.port} user={database.user} {password}",
        "[pgbouncer]",
        "listen_addr = 127.0.0.1",
        f"listen_port = {port}",
        "unix_socket_dir =",
        "auth_type = any",
        "pool_mode = transaction",
        "server_reset_query_always = 1",
        # It refuses to run as root.
        "user = nobody" if os.geteuid() == 0 else "",
    ]
    (folder / "pgbouncer.ini").write_text("\n".join(lines))
    server = Process([program("pgbouncer"), "pgbouncer.ini"], folder / "pgbouncer.log")
    try:
        server.wait_until(lambda: accepts_connections(port), "PgBouncer to start")
        yield database.url_at("127.0.0.1", port)
    finally:
        server.kill()


def s3_settings(port):
    """They reach a stand-in on this port, and nothing else."""
    return {
        "RFEXPOSURE_S3_BUCKET": "reports",
        "RFEXPOSURE_S3_ENDPOINT_URL": f"http://127.0.0.1:{port}",
        "AWS_ACCESS_KEY_ID": "testing",
        "AWS_SECRET_ACCESS_KEY": "testing",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
    }


@contextmanager
def s3_server(folder):
    """moto's stand-in for S3. Yields the settings that reach it and nothing else; the bucket is not made yet."""
    port = free_port()
    settings = s3_settings(port)
    command = [sys.executable, "-m", "moto.server", "--host", "127.0.0.1", "--port", str(port)]
    server = Process(command, folder / "s3.log", settings)
    try:
        server.wait_until(lambda: accepts_connections(port), "the S3 stand-in to start")
        yield settings
    finally:
        server.kill()


class _Listener(ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 64

    def __init__(self):
        super().__init__(("127.0.0.1", 0), BaseRequestHandler)
        self.port = self.server_address[1]
        self.callers = []
        Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.hang_up()
        self.server_close()

    def finish_request(self, caller, address):
        self.callers.append(caller)
        with suppress(OSError):
            self.attend(caller)

    def hang_up(self):
        for caller in self.callers:
            with suppress(OSError):
                caller.shutdown(socket.SHUT_RDWR)


class SilentServer(_Listener):
    """Accepts connections and never answers."""

    def attend(self, caller):
        while caller.recv(4096):
            pass


class DatabaseRelay(_Listener):
    """The way to a database, which a test can cut without touching the server that others use."""

    def __init__(self, database):
        self._database, self._is_cut = database, False
        super().__init__()

    @contextmanager
    def cut(self):
        self._is_cut = True
        self.hang_up()
        try:
            yield
        finally:
            self._is_cut = False

    def attend(self, caller):
        caller.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with self._connect() as server:
            other_end = {caller: server, server: caller}
            while not self._is_cut:
                for sender in select.select(list(other_end), [], [])[0]:
                    if not (data := sender.recv(65536)):
                        return
                    other_end[sender].sendall(data)

    def _connect(self):
        host, port = self._database.host, self._database.port
        if host.startswith("/"):
            server = socket.socket(socket.AF_UNIX)
            server.connect(f"{host}/.s.PGSQL.{port}")
        else:
            server = socket.create_connection((host, port))
            server.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return server
