from rfexposure.equipment.edits.lineage import Lineage
from rfexposure.equipment.edits.losses import losses
from rfexposure.equipment.edits.measurements import with_measurements_kept
from rfexposure.equipment.edits.notices import Document, Outcome
from rfexposure.equipment.edits.radios import with_radios_followed
from rfexposure.equipment.edits.rewriting import rewritten


def outcome_of(before: Document, after: Document, lineage: Lineage | None = None) -> Outcome:
    """`after` with all that can be kept of `before`, and what to tell the person. Neither is changed.

    With a `lineage`, only rows were edited, and what `after` says of radios and conditions still has their old names.
    Without one, `after` is a whole new declaration, and its groups and distances are taken as its author's word.
    """
    is_whole = lineage is None
    lineage = lineage or Lineage.by_likeness(before, after)
    succession = lineage.succession(before, after)
    if not is_whole:
        after = with_radios_followed(after, succession)
    after, measurement_notices = with_measurements_kept(before, after, lineage, follow_names=not is_whole)
    left_out = rewritten(before, after, lineage, succession) if is_whole else ()
    return Outcome(after, [*losses(before, after, lineage, succession), *left_out, *measurement_notices])
