"""What the workbench's script sends after an edit, and the part of the answer that keeps it in step."""

from typing import Annotated, Any, NamedTuple

from msgspec import Meta, Struct

from rfexposure.equipment.worksheet.actions import Action, Followed, follow_actions
from rfexposure.equipment.worksheet.desks import Desk
from rfexposure.equipment.worksheet.drafts import Draft
from rfexposure.equipment.worksheet.entries import Change, changes_between, entries_of, with_changes
from rfexposure.equipment.worksheet.shape import Worksheet

_MOST_OPEN_ACTIONS = 500


class Edits(Struct):
    token: str = ""
    """Names the entries that the server was last sent. Empty for none."""
    changes: list[Change] = []
    """From those entries to the page's settled ones."""
    actions: Annotated[list[Action], Meta(max_length=_MOST_OPEN_ACTIONS)] = []


class Message(Worksheet):
    """Either `edits`, or a whole worksheet."""

    edits: Edits | None = None


class Received(NamedTuple):
    start: Draft
    followed: Followed
    is_whole: bool
    """It came as a whole worksheet, so nothing has followed its changes yet."""

    def answer(self, desk: Desk) -> dict[str, Any]:
        followed = self.followed
        return {
            "token": desk.keep(followed.settled),
            "settledCount": followed.settled_count,
            "toSettled": changes_between(self.start.entries, followed.settled.entries),
            "toShown": changes_between(followed.settled.entries, followed.shown.entries),
            "settledNotices": [notice.message for notice in followed.settled_notices],
            "notices": [notice.message for notice in followed.notices],
            "questions": [notice.message for notice in followed.questions],
        }


def receive(message: Message, desk: Desk) -> Received | None:
    """None if the desk no longer has the entries that the message builds on. Raises `UnfitEntries`."""
    edits = message.edits or Edits()
    if message.edits is None:
        start: Draft | None = Draft.of(entries_of(message), desk.known_rows)
    elif edits.token:
        start = desk.draft(edits.token)
        if start and edits.changes:
            start = Draft.of(with_changes(start.entries, edits.changes), desk.known_rows)
    else:
        start = Draft.of(with_changes({}, edits.changes), desk.known_rows)
    if start is None:
        return None
    followed = follow_actions(start, edits.actions, desk.known_rows)
    desk.tidy(followed.shown)
    return Received(start, followed, is_whole=message.edits is None)
