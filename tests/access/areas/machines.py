"""Health checks and the API's description."""

from tests.access.rules import NOBODY, PUBLIC, Rule

PAGES = {
    "healthz": [Rule("GET", PUBLIC)],
    "readyz": [Rule("GET", PUBLIC)],
    "api:root": [Rule("GET", PUBLIC)],
    "api:schema": [Rule("GET", PUBLIC)],
    "api:docs": [Rule("GET", PUBLIC)],
    "api-unknown": [Rule("GET POST PUT PATCH DELETE HEAD OPTIONS", NOBODY, unaware=PUBLIC)],
}
