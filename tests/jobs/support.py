from django.core.files.uploadedfile import SimpleUploadedFile

from rfexposure.equipment.attachments.uploads import Upload
from rfexposure.jobs.services import asking, confirming

TABLE = (
    "Radio,Mode,Frequency (MHz),Conducted power (dBm),Tolerance (dB),Antenna gain (dBi)\n"
    "Bluetooth,LE,2402-2480,8,1,2.2\n"
)


def file(name="datasheet.pdf", content=b"%PDF of a datasheet"):
    return SimpleUploadedFile(name, content)


def request_of(user, table=TABLE, *, send=True, report=None, **wish):
    enclosures = asking.Enclosures(Upload("radios.csv", table.encode()) if table else None)
    return asking.write_request(
        user, asking.Wish(**{"name": "Smart lock"} | wish), enclosures, report=report, send=send
    )


def send_data(engineer, eut):
    eut.refresh_from_db()
    return confirming.send_data(engineer, eut, eut.version)


def confirmed(engineer, user, eut):
    sent = send_data(engineer, eut)
    return confirming.confirm(user, sent, sent.sha256)
