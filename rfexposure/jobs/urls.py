from django.urls import path

from rfexposure.jobs.views import asking, confirmation, downloads, job, job_list, requests

urlpatterns = [
    path("jobs/", job_list.job_list, name="job-list"),
    path("jobs/export.xlsx", job_list.export, name="job-export"),
    path("jobs/<int:pk>/", job.job, name="job"),
    path("jobs/<int:pk>/plan/", job.plan, name="job-plan"),
    path("jobs/<int:pk>/reassign/", job_list.reassign, name="job-reassign"),
    path("jobs/<int:pk>/messages/", job.write, name="job-write"),
    path("jobs/<int:pk>/attachments/", job.attach, name="attachment-add"),
    path("jobs/<int:pk>/confirmations/", job.send_data, name="confirmation-send"),
    path("messages/<int:pk>/settle/", job.settle, name="message-settle"),
    path("attachments/<int:pk>/", downloads.attachment, name="attachment"),
    path("attachments/<int:pk>/remove/", job.remove_attachment, name="attachment-remove"),
    path("files/<int:pk>/", downloads.shared_file, name="shared-file"),
    path("confirmations/<int:pk>/", confirmation.page, name="confirmation"),
    path("confirmations/<int:pk>/confirm/", confirmation.confirm, name="confirmation-confirm"),
    path("confirmations/<int:pk>/object/", confirmation.object_to, name="confirmation-object"),
    path("requests/", requests.request_list, name="request-list"),
    path("requests/new/", asking.new_request, name="request-new"),
    path("requests/template.xlsx", downloads.template, name="request-template"),
    path("requests/<int:pk>/", requests.page, name="request"),
    path("requests/<int:pk>/edit/", asking.edit, name="request-edit"),
    path("requests/<int:pk>/send/", asking.send, name="request-send"),
    path("requests/<int:pk>/discard/", asking.discard, name="request-discard"),
    path("requests/<int:pk>/messages/", requests.write, name="request-write"),
    path("requests/<int:pk>/accept/", requests.accept, name="request-accept"),
    path("requests/<int:pk>/decline/", requests.decline, name="request-decline"),
    path("reports/<int:pk>/change/", asking.ask_for_change, name="request-change"),
]
