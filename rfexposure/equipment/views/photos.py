from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST, require_safe

from accounts.models import Role
from accounts.permissions import STAFF, SignedInRequest, for_roles
from rfexposure.equipment import services
from rfexposure.equipment.models import Eut, Photo
from rfexposure.errors import Refused
from rfexposure.storage.images import image_response
from rfexposure.web.posting import number_in, refusal_as_message


@require_safe
@for_roles(*STAFF)
def photo(request: SignedInRequest, pk: int) -> HttpResponse:
    return image_response(get_object_or_404(Photo, pk=pk).sha256)


@require_POST
@for_roles(Role.ENGINEER)
def add_photo(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut, pk=pk)
    with refusal_as_message(request):
        upload = request.FILES.get("file")
        if upload is None or upload.file is None:
            raise Refused("Choose an image first.")
        version = number_in(request.POST.get("version"))
        services.add_photo(request.user, eut, version, upload.file, request.POST.get("caption", ""))
        return redirect(f"{eut.get_absolute_url()}#photos")
    return redirect(eut)


@require_POST
@for_roles(Role.ENGINEER)
def remove_photo(request: SignedInRequest, pk: int) -> HttpResponse:
    photo = get_object_or_404(Photo, pk=pk)
    with refusal_as_message(request):
        services.remove_photo(request.user, photo, number_in(request.POST.get("version")))
    return redirect(photo.eut)
