from io import BytesIO

from rfexposure.equipment.attachments import keeping
from rfexposure.equipment.attachments.uploads import Upload
from rfexposure.equipment.services import create_eut
from rfexposure.jobs.services import asking, confirming, conversation
from tests.access.rules import (
    EDITORS,
    ENGINEER,
    OUTSIDER,
    OWNER,
    REVIEWER,
    STAFF,
    USERS,
    Rule,
    for_its_client,
)
from tests.access.world import named

CLIENTS = OWNER | OUTSIDER


def for_both_sides(methods, record):
    return [Rule(methods, STAFF | OWNER, record), Rule(methods, STAFF | OUTSIDER, f"rival {record}")]


def for_the_client(methods, record):
    return [Rule(methods, OWNER, record), Rule(methods, OUTSIDER, f"rival {record}")]


def only_while_unsent(record):
    """To the lab, what a client has not sent does not exist."""
    return Rule("GET", OWNER, record, unaware=STAFF)


PAGES = {
    "job-list": [Rule("GET", STAFF)],
    "job-export": [Rule("GET", STAFF)],
    "job": for_its_client("job", "eut", "unshared job"),
    "job-plan": [Rule("POST", STAFF, "job")],
    "job-reassign": [Rule("POST", STAFF, "job", {"assignee": "{engineer.pk}"})],
    "job-write": [*for_both_sides("POST", "job"), Rule("POST", STAFF, "unshared job", {"text": "A question"})],
    "message-settle": [Rule("POST", STAFF, "question")],
    "attachment-add": [Rule("POST", ENGINEER, "job")],
    "attachment": [Rule("GET", STAFF, "attachment")],
    "attachment-remove": [Rule("POST", ENGINEER, "attachment")],
    "shared-file": [
        *for_its_client("request's file"),
        *for_its_client("message's file"),
        only_while_unsent("unsent file"),
    ],
    "confirmation-send": [Rule("POST", ENGINEER | REVIEWER, "job")],
    "confirmation": for_its_client("data sent"),
    "confirmation-confirm": for_the_client("POST", "data sent"),
    "confirmation-object": for_the_client("POST", "data sent"),
    "request-list": [Rule("GET", USERS)],
    "request-new": [Rule("GET POST", CLIENTS)],
    "request-template": [Rule("GET", USERS)],
    "request": [*for_its_client("request"), only_while_unsent("unsent request")],
    "request-edit": for_the_client("GET POST", "unsent request"),
    "request-send": for_the_client("POST", "unsent request"),
    "request-discard": for_the_client("POST", "unsent request"),
    "request-write": for_both_sides("POST", "request"),
    "request-accept": [Rule("POST", ENGINEER, "request")],
    "request-decline": [Rule("POST", EDITORS, "request", {"reason": "A reason"})],
    "request-change": for_the_client("GET POST", "report to change"),
}

OPERATIONS = {
    "api:jobs": [Rule("GET", USERS)],
    "api:jobs-export": [Rule("GET", STAFF)],
    "api:job": for_its_client("job", "eut", "unshared job"),
    "api:job-messages": [*for_both_sides("GET POST", "job"), Rule("GET", STAFF, "unshared job")],
    "api:message-settle": [Rule("POST", STAFF, "question")],
    "api:eut-attachments": [Rule("GET", STAFF, "job"), Rule("POST", ENGINEER, "job")],
    "api:attachment": [Rule("GET", STAFF, "attachment"), Rule("DELETE", ENGINEER, "attachment")],
    "api:shared-file": PAGES["shared-file"],
    "api:job-confirmations": [*for_its_client("job", "unshared job"), Rule("POST", ENGINEER | REVIEWER, "job")],
    "api:data-confirmation": for_its_client("data sent"),
    "api:data-confirm": for_the_client("POST", "data sent"),
    "api:data-object": for_the_client("POST", "data sent"),
    "api:requests": [Rule("GET", USERS), Rule("POST", CLIENTS)],
    "api:request-template": [Rule("GET", USERS)],
    "api:request": [*PAGES["request"], *for_the_client("PATCH DELETE", "unsent request")],
    "api:request-send": for_the_client("POST", "unsent request"),
    "api:request-messages": for_both_sides("GET POST", "request"),
    "api:request-accept": [Rule("POST", ENGINEER, "request")],
    "api:request-decline": [Rule("POST", EDITORS, "request")],
}


def populate(world):
    engineer = world.engineer
    sides = [
        ("", world.owner, "Door sensor", world.issued),
        ("rival ", world.outsider, "Rival beacon", world.rival_issued),
    ]
    for side, user, product, issued in sides:
        wish, file = asking.Wish(name=f"{product} mini"), Upload(f"{product}.csv", product.encode())
        sent = asking.write_request(user, wish, asking.Enclosures(file), send=True)
        unsent = asking.write_request(user, wish, asking.Enclosures(file))
        job = create_eut(engineer, user.client, named(f"{product} plus"))
        question = conversation.write(engineer, job, f"About the {product}", [file])
        world.add(f"{side}request", sent)
        world.add(f"{side}request's file", sent.table)
        world.add(f"{side}unsent request", unsent)
        world.add(f"{side}unsent file", unsent.table)
        world.add(f"{side}job", job)
        world.add(f"{side}question", question)
        world.add(f"{side}message's file", question.files.get())
        world.add(f"{side}data sent", confirming.send_data(engineer, job, job.version))
        world.add(f"{side}report to change", issued.report)
        file = BytesIO(b"Unreleased datasheet")
        file.name = "Unreleased datasheet.pdf"
        world.add(f"{side}attachment", keeping.attach(engineer, job, file))
    world.add("unshared job", world.in_review.report.eut)
