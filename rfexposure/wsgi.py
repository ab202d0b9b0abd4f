import gc
import os
import re
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIEnvironment

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from rfexposure.runtime import embedded_worker

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "rfexposure.settings")

_PARAMETER_BUT_BOUNDARY = re.compile(r";(?!\s*boundary=)[^;]*", re.IGNORECASE)
_django = get_wsgi_application()
# A calculation makes thousands of short-lived objects. At Python's default of 700, enough of them are taken for
# long-lived to set off a scan of the whole heap every few edits.
gc.set_threshold(20_000)


def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    # Requests are read as UTF-8. Django would try any charset named here, and crash before any middleware has run.
    if "CONTENT_TYPE" in environ:
        environ["CONTENT_TYPE"] = _PARAMETER_BUT_BOUNDARY.sub("", environ["CONTENT_TYPE"])
    return _django(environ, start_response)


if not settings.REDIS_URL:
    embedded_worker.start()
