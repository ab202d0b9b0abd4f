"""What an edit does beyond its own cells, whatever road it came by. Plain Python.

An edit must not hide a failure. What was said about a radio or a measurement follows it through the edit, and what
cannot follow is named in a `Notice`. Declarations here may be half finished, with text where a number belongs.
"""

from rfexposure.equipment.edits.lineage import Lineage
from rfexposure.equipment.edits.notices import Notice, Outcome
from rfexposure.equipment.edits.outcome import outcome_of

__all__ = ["Lineage", "Notice", "Outcome", "outcome_of"]
