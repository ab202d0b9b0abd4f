"""One record of every kind, for two clients, with words that tell whose data an answer holds."""

from django.urls import reverse

from reports import workflow
from rfexposure.equipment import services
from tests import cast

# Each is in lower case, and in some answer to the lab's staff.
OWNERS_WORDS = ("example devices", "door sensor", "2abcd-ds1", "compliance desk", "owner@example.com")
OUTSIDERS_WORDS = ("other company", "rival beacon", "outsider@example.com")
LABS_WORDS = ("unreleased", "reviewer@example.com")


def named(name, **mode_changes):
    return cast.declaration(**mode_changes) | {"eut": {"name": name}}


class World:
    """What every area builds on. An area adds records of its own, and leaves these in the state that they are in."""

    def __init__(self):
        cast.lab()
        self.company = cast.company()
        self.lab_admin, self.colleague = cast.lab_admin(), cast.colleague()
        self.owner, self.outsider = cast.owner(self.company), cast.outsider()
        engineer, reviewer = self.engineer, self.reviewer = cast.engineer(), cast.reviewer()

        eut = services.create_eut(engineer, self.company, cast.declaration())
        self.issued = cast.issue(engineer, reviewer, eut)
        self.rival_eut = services.create_eut(engineer, self.outsider.client, named("Rival beacon"))
        self.rival_issued = cast.issue(engineer, reviewer, self.rival_eut)
        self.eut = services.update_eut(engineer, eut, eut.version, named("Unreleased successor"))
        self.draft = workflow.start_revision(engineer, self.eut, "Unreleased antenna")
        doubtful = named("Unreleased prototype", measured_dbm=20)
        self.in_review = cast.submit(engineer, services.create_eut(engineer, self.company, doubtful))

        self.arguments = {"": []}
        self.add("client", self.company)
        self.add("draft", self.draft)
        self.add("eut", self.eut)
        self.add("in review", self.in_review)
        self.add("issued", self.issued)
        self.add("rival issued", self.rival_issued)

    def add(self, name, *arguments):
        """Name the arguments of a route, for a rule's `record`. A model stands for its key."""
        assert name not in self.arguments, f"Two areas name a record {name!r}"
        self.arguments[name] = [getattr(argument, "pk", argument) for argument in arguments]

    def address(self, route, rule):
        return reverse(route, args=self.arguments[rule.record])

    def form(self, rule):
        """The rule's form. A blank such as {issued.pk} is filled from the attribute of that name."""
        return {name: value.format(**vars(self)) for name, value in rule.form.items()}
