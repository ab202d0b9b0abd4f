from django.urls import include, path

urlpatterns = [
    path("", include("accounts.urls")),
    path("", include("rfexposure.equipment.urls")),
    path("", include("reports.urls")),
    path("", include("rfexposure.jobs.urls")),
    path("", include("reports.report_forms.urls")),
    path("", include("rfexposure.operations.urls")),
    path("", include("rfexposure.api.urls")),
]
