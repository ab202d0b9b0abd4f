"""Who may use each route. Every module here is found by itself, and may have:

- `PAGES` and `OPERATIONS`: the rules of its pages and API routes, by name. Rules for one route in two modules add up.
- `populate(world)`: makes the records that those rules name, and adds them to the world.

With ACCESS_AREA set to a module's name, only that module's routes are walked.
"""

import os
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


def walked(routes):
    if not (name := os.environ.get("ACCESS_AREA")):
        return routes
    area = import_module(f"{__name__}.{name}")
    own = getattr(area, "PAGES", {}) | getattr(area, "OPERATIONS", {})
    return [route for route in routes if route in own]
