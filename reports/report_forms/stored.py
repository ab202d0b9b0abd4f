from django.apps.registry import Apps


def images(apps: Apps) -> dict[str, str]:
    """The stored images that forms refer to, by SHA-256. A backup passes the models of the database's own release."""
    try:
        kept = apps.get_model("report_forms", "FormImage").objects
    except LookupError:
        return {}
    return dict.fromkeys(kept.values_list("sha256", flat=True), "An accreditation mark or a signature image")
