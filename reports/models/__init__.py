from reports.models.impact import Impact, ImpactRun
from reports.models.issued import Document, SigningCertificate, Withdrawal
from reports.models.options import ReportOptions
from reports.models.report import NumberSeries, Report, Revision
from reports.models.review import Comment, TableConfirmation, WarningAnswer

__all__ = [
    "Comment",
    "Document",
    "Impact",
    "ImpactRun",
    "NumberSeries",
    "Report",
    "ReportOptions",
    "Revision",
    "SigningCertificate",
    "TableConfirmation",
    "WarningAnswer",
    "Withdrawal",
]
