from reports.pdf import wording
from reports.pdf.job import Job
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.table import Column, facts, table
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
)


def equipment(flow: Flow, job: Job) -> None:
    client = job.snapshot.client
    flow.heading("Client and equipment")
    values = {key: getattr(job.eut, key) for key in EUT_ORDER}
    values["product_type"] = job.eut.product_type and display.choice(job.eut.product_type)
    if job.eut.manufacturer == client.name and job.eut.manufacturer_address.split() in ([], client.address.split()):
        values["manufacturer"] = values["manufacturer_address"] = ""
    facts(
        flow,
        [
            ("Client", wording.lines(client.name, client.address)),
            ("Contact", " · ".join(filter(None, (client.contact_name, client.contact_phone, client.contact_email)))),
            *((EUT_FIELDS[key].label, value) for key, value in values.items()),
        ],
    )
    flow.note("The description of the equipment was supplied by the client.")


def references(flow: Flow, job: Job) -> None:
    documents = job.declaration.references
    if documents:
        flow.heading("Reference documents")
        flow.paragraph("Figures for the radios that these documents cover were taken from them.", leads=True)
        table(flow, REFERENCE_COLUMNS, [(entry.type, entry.number, entry.issuer, entry.date) for entry in documents])
