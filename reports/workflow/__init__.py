"""Every change to a report: draft → in review → approved → issued. Pages and the API call these and nothing else."""

from reports.workflow.drafting import discard, name_reviewer, recall, request_revision, start_revision, submit
from reports.workflow.issued import WITHDRAWERS, download, withdraw
from reports.workflow.issuing import issue, retry_issue
from reports.workflow.options import set_options
from reports.workflow.review import ANSWERERS, answer_warning, approve, comment, confirm_table, request_changes
from reports.workflow.unsigned import preview, word_copy

__all__ = [
    "ANSWERERS",
    "WITHDRAWERS",
    "answer_warning",
    "approve",
    "comment",
    "confirm_table",
    "discard",
    "download",
    "issue",
    "name_reviewer",
    "preview",
    "recall",
    "request_changes",
    "request_revision",
    "retry_issue",
    "set_options",
    "start_revision",
    "submit",
    "withdraw",
    "word_copy",
]
