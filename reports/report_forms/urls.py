from django.urls import path

from reports.report_forms import views

urlpatterns = [
    path("lab/forms/", views.form_list, name="report-forms"),
    path("lab/forms/<int:pk>/", views.edit, name="report-form"),
    path("lab/forms/<int:pk>/sample.pdf", views.preview, name="report-form-preview"),
    path("lab/forms/<int:pk>/default/", views.make_default, name="report-form-default"),
    path("lab/forms/<int:pk>/remove/", views.remove, name="report-form-remove"),
    path("lab/forms/<int:pk>/marks/", views.add_mark, name="report-form-mark-add"),
    path("lab/forms/marks/<int:pk>/remove/", views.remove_mark, name="report-form-mark-remove"),
    path("lab/forms/signatures/<int:pk>/", views.set_signature, name="signature-image"),
    path("lab/forms/images/<int:pk>/", views.image, name="report-form-image"),
]
