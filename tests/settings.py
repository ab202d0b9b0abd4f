import atexit
import gc
import os
import shutil
import tempfile

# By default the collector walks the many long-lived objects of a test run far more often than it pays.
gc.set_threshold(50_000, 20, 20)

_data_dir = os.environ["RFEXPOSURE_DATA_DIR"] = tempfile.mkdtemp(prefix="rfexposure-tests-")
atexit.register(shutil.rmtree, _data_dir, ignore_errors=True)
# Tests that need Redis start their own.
os.environ.pop("REDIS_URL", None)

from rfexposure.settings import *  # noqa: E402, F403
from rfexposure.settings import DATA_DIR, DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that threads and the live server lock as they do in use.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "tests.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    DATABASES["default"].update(CONN_MAX_AGE=0, TEST={"NAME": f"test_rfexposure_{os.getpid()}"})
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_TASK_ALWAYS_EAGER = True
WHITENOISE_AUTOREFRESH = True
