from reports.snapshot import Release, Snapshot


def image_hashes(snapshot: Snapshot, release: Release | None = None) -> set[str]:
    """The SHA-256 of every stored image that the documents print."""
    images = (*snapshot.photos, snapshot.lab.logo, *(snapshot.form.marks if snapshot.form else ()))
    signers = (snapshot.evaluated_by, *([release.approved_by] if release else []))
    return {image.sha256 for image in images if image} | {who.signature_sha256 for who in signers} - {""}
