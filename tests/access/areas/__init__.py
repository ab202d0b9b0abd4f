"""Who may use each route. Every module here is found by itself, and may have:

- `PAGES` and `OPERATIONS`: the rules of its pages and API routes, by name. Rules for one route in two modules add up.
- `populate(world)`: makes the records that those rules name, and adds them to the world.
"""

import pkgutil
from importlib import import_module

AREAS = [import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]


def _gathered(table):
    rules = {}
    for area in AREAS:
        for route, stated in getattr(area, table, {}).items():
            rules.setdefault(route, []).extend(stated)
    return rules


PAGES, OPERATIONS = _gathered("PAGES"), _gathered("OPERATIONS")
RULES = PAGES | OPERATIONS
