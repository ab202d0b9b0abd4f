"""The lab's own copies of rule tables that were not checked against the regulator's text."""
