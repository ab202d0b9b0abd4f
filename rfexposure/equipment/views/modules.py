from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.models import Role
from accounts.permissions import STAFF, SignedInRequest, for_roles
from rfexposure.db.search import containing
from rfexposure.equipment import library
from rfexposure.equipment.forms import ModuleForm
from rfexposure.equipment.models import Eut, Module
from rfexposure.errors import Refused
from rfexposure.web.forms import form_from, saved
from rfexposure.web.paging import page_of
from rfexposure.web.posting import number_in, refusal_as_message


@require_safe
@for_roles(*STAFF)
def module_list(request: SignedInRequest) -> HttpResponse:
    words = request.GET.get("q", "").strip()
    modules = Module.objects.filter(containing(words, "name", "fcc_id")).select_related("saved_by")
    return render(request, "equipment/module_list.html", {"page": page_of(request, modules), "words": words})


@require_http_methods(["GET", "POST"])
@for_roles(Role.ENGINEER)
def save_module(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut, pk=pk)
    is_module = eut.declaration.get("eut", {}).get("product_type") == "module"
    initial = {"name": eut.name, "fcc_id": eut.fcc_id, "ised_id": eut.ised_id} if is_module else {}
    form = form_from(request, ModuleForm, eut=eut, initial=initial)
    if module := saved(form, library.save_module, request.user, eut):
        messages.success(request, f"Saved {module} to the module library.")
        return redirect(eut)
    return render(request, "equipment/save_module.html", {"eut": eut, "form": form})


@require_POST
@for_roles(Role.ENGINEER)
def add_module(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut, pk=pk)
    with refusal_as_message(request):
        module = Module.objects.filter(pk=number_in(request.POST.get("module"))).first()
        if module is None:
            raise Refused("That module is no longer in the library.")
        library.add_module(request.user, eut, number_in(request.POST.get("version")), module)
        messages.success(request, f"Added {module}. Check that its antenna gain is right for this host.")
    return redirect(eut)


@require_POST
@for_roles(Role.ENGINEER)
def delete_module(request: SignedInRequest, pk: int) -> HttpResponse:
    module = get_object_or_404(Module, pk=pk)
    library.delete_module(request.user, module)
    messages.success(request, f"Removed {module} from the library. The EUTs that use it keep their copy.")
    return redirect("module-list")
