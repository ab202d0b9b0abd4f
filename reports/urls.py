from django.urls import path

from reports.views import audit_trail, documents, drafting, home, options, public, reports, revision, rules

urlpatterns = [
    path("", home.home, name="home"),
    path("reports/", reports.report_list, name="report-list"),
    path("reports/<int:pk>/", reports.report, name="report"),
    path("reports/<int:pk>/audit/", audit_trail.of_report, name="report-audit"),
    path("euts/<int:pk>/audit/", audit_trail.of_eut, name="eut-audit"),
    path("euts/<int:pk>/draft.pdf", drafting.preview, name="eut-preview"),
    path("euts/<int:pk>/report-options/", options.options, name="report-options"),
    path("euts/<int:pk>/submit/", drafting.submit, name="eut-submit"),
    path("euts/<int:pk>/start-revision/", drafting.start_revision, name="revision-start"),
    path("revisions/<int:pk>/", revision.page, name="revision"),
    path("revisions/<int:pk>/status/", revision.status, name="revision-status"),
    path("revisions/<int:pk>/report.pdf", documents.view_report, name="revision-pdf"),
    path("revisions/<int:pk>/recall/", drafting.recall, name="revision-recall"),
    path("revisions/<int:pk>/discard/", drafting.discard, name="revision-discard"),
    path("revisions/<int:pk>/modes/<int:place>/", drafting.calculation, name="revision-calculation"),
    path("documents/<int:pk>/", documents.download, name="document"),
    path("rules/", rules.rules, name="rules"),
    path("verify/", public.verify, name="verify-upload"),
    path("verify/<str:token>/", public.verify, name="verify"),
]
