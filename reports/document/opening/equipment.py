from reports.document import wording
from reports.document.blocks import Column, Facts, Heading, Note, Table, Writer
from reports.document.job import Job
from rfexposure.calculation.input.fields import EUT_FIELDS
from rfexposure.calculation.output import display

EUT_ORDER = (
    *("manufacturer", "manufacturer_address", "name", "description", "brand", "model", "other_models"),
    *("serial_numbers", "hardware_version", "software_version", "product_type", "fcc_id", "contains_fcc_ids"),
    *("ised_id", "contains_ised_ids", "pmn", "hvin", "fvin", "hmn", "received_on", "test_conditions"),
)
REFERENCE_COLUMNS = (
    Column("Type", optional=True),
    Column("Number"),
    Column("Issuer", optional=True),
    Column("Date", optional=True),
    Column("The laboratory's copy", optional=True),
)
HASH_DIGITS = 12


def equipment(flow: Writer, job: Job) -> None:
    client = job.snapshot.client
    values = {key: getattr(job.eut, key) for key in EUT_ORDER}
    values["product_type"] = job.eut.product_type and display.choice(job.eut.product_type)
    if job.eut.manufacturer == client.name and job.eut.manufacturer_address.split() in ([], client.address.split()):
        values["manufacturer"] = values["manufacturer_address"] = ""
    pairs = [
        ("Client", wording.lines(client.name, client.address)),
        ("Contact", " · ".join(filter(None, (client.contact_name, client.contact_phone, client.contact_email)))),
        *((EUT_FIELDS[key].label, value) for key, value in values.items()),
    ]
    supplied = Note("The description of the equipment was supplied by the client.")
    flow.add(Heading("Client and equipment"), Facts(pairs), supplied)


def references(flow: Writer, job: Job) -> None:
    files = {file.sha256: f"SHA-256 {file.sha256[:HASH_DIGITS]}…" for file in job.snapshot.attachments}
    lines = [
        (entry.type, entry.number, entry.issuer, entry.date, files.get(entry.attachment, ""))
        for entry in job.declaration.references
    ]
    if lines:
        flow.add(Heading("Reference documents", 2), Table(REFERENCE_COLUMNS, lines))
