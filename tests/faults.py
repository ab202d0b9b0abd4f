from django.core.cache import caches
from django.db import transaction


def fault_of(request, *arguments, **options):
    """The server error that a request meets, if any, in a list. It is undone, so as not to affect the next."""
    caches["shared"].clear()
    with transaction.atomic():
        try:
            status = request(*arguments, **options).status_code
        except Exception as error:
            status = repr(error)[:200]
        transaction.set_rollback(True)
    return [] if isinstance(status, int) and status < 500 else [f"{arguments[0][:60]}: {status}"]
