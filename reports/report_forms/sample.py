"""A form, shown on a sample device."""

from django.utils import timezone

from accounts.models import Site, User
from reports import freezing
from reports import snapshot as frozen
from reports.pdf import render_report
from reports.report_forms.freezing import frozen_form, signature_of
from reports.report_forms.models import ReportForm
from rfexposure.calculation import evaluate, parse_declaration

_MODE = {"name": "LE 1M", "frequency_mhz": [2402, 2480], "conducted_dbm": 8, "tolerance_db": 1, "gain_dbi": 2.2}
DECLARATION = {
    "format": 1,
    "eut": {"name": "Sample door sensor", "model": "SAMPLE-1", "fcc_id": "2SAMP-1", "ised_id": "00000-SAMPLE1"},
    "standards": ["fcc-1.1307", "ised-rss102-6"],
    "conditions": [{"name": "On the wall", "distance_mm": 200}],
    "radios": [{"name": "Bluetooth", "modes": [_MODE]}],
}


def preview(viewer: User, form: ReportForm, site: Site | None = None) -> bytes:
    """A watermarked report, from the site given or else the first."""
    site = site or Site.objects.first()
    printed_form = frozen_form(form, site)
    snapshot = frozen.Snapshot(
        report_number="SAMPLE",
        revision_number=1,
        reason="First issue",
        lab=freezing.laboratory(),
        site=frozen.Site(site.name, site.address) if site else None,
        client=frozen.Customer("Sample client", "1 Sample Street\nSampleton"),
        evaluated_by=frozen.Person(viewer.name, viewer.job_title, signature_of(viewer, printed_form)),
        evaluated_on=timezone.localdate(),
        declaration=DECLARATION,
        result=evaluate(parse_declaration(DECLARATION), curves=True),
        form=printed_form,
    )
    return render_report(snapshot, None, freezing.images_of(snapshot))
