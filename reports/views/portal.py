"""A client's documents. Rows, names, order and search all come from issued revisions, so no draft can show."""

from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import render

from accounts.permissions import SignedInRequest
from reports.models import Report
from reports.views.listing import revision_rows
from rfexposure.web.paging import page_of

PRODUCTS_PER_PAGE = 10


def portal(request: SignedInRequest, client_id: int) -> HttpResponse:
    words = request.GET.get("q", "").strip()
    issued = revision_rows().visible_to(request.user)
    reports = Report.objects.visible_to(request.user).searched_by(request.user, words).filter(client_id=client_id)
    history = issued.select_related("withdrawal").prefetch_related("documents").order_by("-number")
    reports = reports.order_by("-last_issued_at", "-pk")
    page = page_of(request, reports.prefetch_related(Prefetch("revisions", history, "issued")), PRODUCTS_PER_PAGE)
    return render(request, "reports/portal.html", {"page": page, "words": words})
