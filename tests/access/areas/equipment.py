"""EUTs, sheets and the module library."""

from rfexposure.equipment import library, services
from tests.access.rules import (
    ENGINEER,
    STAFF,
    Rule,
)
from tests.cast import png

PAGES = {
    "eut-list": [Rule("GET", STAFF)],
    "eut-new": [Rule("GET POST", ENGINEER)],
    "eut": [Rule("GET", STAFF, "eut")],
    "eut-calculate": [Rule("POST", STAFF, "eut")],
    "eut-explain": [Rule("POST", STAFF, "eut")],
    "eut-save": [Rule("POST", ENGINEER, "eut")],
    "eut-save-as-copy": [Rule("POST", ENGINEER, "eut")],
    "eut-copy": [Rule("GET POST", ENGINEER, "eut")],
    "eut-delete": [Rule("GET POST", ENGINEER, "eut")],
    "eut-import": [Rule("GET POST", ENGINEER, "eut")],
    "eut-export": [Rule("GET", STAFF, "eut as csv")],
    "sheet-template": [Rule("GET", STAFF)],
    "photo-add": [Rule("POST", ENGINEER, "eut")],
    "photo": [Rule("GET", STAFF, "photo")],
    "photo-remove": [Rule("POST", ENGINEER, "photo")],
    "module-list": [Rule("GET", STAFF)],
    "module-save": [Rule("GET POST", ENGINEER, "eut")],
    "module-add": [Rule("POST", ENGINEER, "eut")],
    "module-delete": [Rule("POST", ENGINEER, "module")],
}

OPERATIONS = {
    "api:evaluate": [Rule("POST", STAFF)],
    "api:euts": [Rule("GET", STAFF), Rule("POST", ENGINEER)],
    "api:eut": [Rule("GET", STAFF, "eut"), Rule("PATCH DELETE", ENGINEER, "eut")],
    "api:eut-result": [Rule("GET", STAFF, "eut")],
    "api:eut-copy": [Rule("POST", ENGINEER, "eut")],
    "api:eut-photos": [Rule("POST", ENGINEER, "eut")],
    "api:eut-photo": [Rule("GET", STAFF, "eut and photo"), Rule("DELETE", ENGINEER, "eut and photo")],
    "api:eut-import": [Rule("POST", ENGINEER, "eut")],
    "api:eut-export": [Rule("GET", STAFF, "eut")],
    "api:sheet-read": [Rule("POST", STAFF)],
    "api:sheet-template": [Rule("GET", STAFF)],
    "api:modules": [Rule("GET", STAFF), Rule("POST", ENGINEER)],
    "api:module": [Rule("GET", STAFF, "module"), Rule("DELETE", ENGINEER, "module")],
    "api:eut-modules": [Rule("POST", ENGINEER, "eut")],
    "api:presets": [Rule("GET", STAFF)],
}


def populate(world):
    eut = world.eut
    photo = services.add_photo(world.engineer, eut, eut.version, png(), "Unreleased photo")
    world.add("eut and photo", eut, photo)
    world.add("eut as csv", eut, "csv")
    world.add("module", library.save_module(world.engineer, eut, "Bluetooth", name="Unreleased module"))
    world.add("photo", photo)
