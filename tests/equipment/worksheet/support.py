"""The workbench's script, as far as the server can tell."""

import json

from rfexposure.equipment.worksheet.entries import changes_between, with_changes


class Page:
    def __init__(self, browser, eut):
        self.browser, self.address = browser, eut.get_absolute_url()
        start = browser.get(self.address).context["start"]
        self.token, self.version, self.answer = start["token"], start["version"], start["feedback"]
        self.known = self.settled = self.shown = json.loads(json.dumps(start["entries"]))
        self.actions = []

    def post(self, action):
        edits = {"token": self.token, "changes": changes_between(self.known, self.settled), "actions": self.actions}
        return self.browser.post(self.address + action, {"edits": edits}, "application/json")

    def do(self, *changes, goes_ahead=False):
        """One action. A change is its path, written with dots, and its value."""
        paths = [([int(key) if key.isdecimal() else key for key in path.split(".")], value) for path, value in changes]
        self.actions.append({"changes": paths, "goes_ahead": goes_ahead})
        self.answer = self.post("calculate/").json()
        self.known = self.settled = with_changes(self.settled, self.answer["toSettled"])
        self.shown = with_changes(self.settled, self.answer["toShown"])
        self.token, self.actions = self.answer["token"], self.actions[self.answer["settledCount"] :]
        return self.answer

    def save(self):
        answer = self.post(f"save/?version={self.version}").json()
        self.version = answer.get("version", self.version)
        return answer
