"""The words in which each module of `areas` says who may use its routes. test_routes.py turns everyone else away."""

from dataclasses import dataclass, field

NOBODY = frozenset()
ADMIN, ENGINEER, REVIEWER, OWNER, OUTSIDER = (
    frozenset([name]) for name in ("lab_admin", "engineer", "reviewer", "owner", "outsider")
)
EDITORS = ADMIN | ENGINEER
STAFF = EDITORS | REVIEWER
USERS = STAFF | OWNER | OUTSIDER
PUBLIC = USERS | {"anonymous"}


@dataclass(frozen=True)
class Rule:
    methods: str
    admitted: frozenset[str]
    record: str = ""
    """A key of the world's arguments."""
    form: dict[str, str] = field(default_factory=dict)
    """What a page needs in order to act."""
    unaware: frozenset[str] = NOBODY
    """Those who get 404, although not as a client."""
    shows_owners_data: bool = False
    """To anyone who holds its secret link."""


def act(action, admitted, record, **form):
    return Rule("POST", admitted, record, {"action": action, **form})


def for_managers(methods, of_client, of_staff, unaware=NOBODY):
    return [Rule(methods, EDITORS, of_client), Rule(methods, ADMIN, of_staff, unaware=unaware)]


def for_its_client(record, *unissued):
    return [
        Rule("GET", STAFF | OWNER, record),
        Rule("GET", STAFF | OUTSIDER, f"rival {record}"),
        *(Rule("GET", STAFF, hidden) for hidden in unissued),
    ]
