import secrets
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from rfexposure.storage import file_store
from rfexposure.storage.private_files import read_or_create


def test_processes_that_start_together_share_one_secret(tmp_path):
    all_generating = Barrier(4)

    def generate():
        all_generating.wait(60)
        return secrets.token_bytes()

    path = tmp_path / "data" / "key"
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda _: read_or_create(path, generate), range(4)))) == 1
    assert list(path.parent.iterdir()) == [path]
    assert path.stat().st_mode & 0o077 == 0


def test_a_file_stored_by_many_at_once_is_always_whole(files):
    content = bytes(300_000)
    with ThreadPoolExecutor(8) as pool:
        read = set(pool.map(lambda _: file_store.get("images", file_store.put("images", content)), range(24)))
    assert read == {content}
    assert len(list(files.glob("images/*/*"))) == 1
