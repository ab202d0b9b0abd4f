"""Every refusal has one shape: a sentence in `detail`, and in `errors` each input at fault, named by its path."""

import logging
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.core import exceptions as django_errors
from django.http import Http404
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from rfexposure.calculation import DeclarationError, Problem
from rfexposure.calculation.input.values import printable
from rfexposure.errors import Conflict, Refused
from rfexposure.storage.file_store import DamagedFile, StorageFailure

logger = logging.getLogger(__name__)
NOT_FOUND = "There is no such record, or it is not yours to see."
_LONGEST_MESSAGE = 2000


class FieldErrorSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(help_text="A path such as `declaration.radios[0].modes[2].gain_dbi`.")
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField(help_text="The cause, for a person to read.")
    errors = FieldErrorSerializer(many=True, help_text="Empty when no one input is at fault.")  # type: ignore[assignment]


class LengthRequired(exceptions.APIException):
    status_code = 411
    default_detail = "Send the body with a Content-Length, not in chunks."


def error_body(detail: str, problems: Iterable[Problem] = ()) -> dict[str, Any]:
    # A message may repeat the caller's text, which need not be encodable.
    errors = [
        {"field": printable(problem.path, _LONGEST_MESSAGE), "message": printable(problem.message, _LONGEST_MESSAGE)}
        for problem in problems
        if problem.path
    ]
    return {"detail": printable(detail, _LONGEST_MESSAGE), "errors": errors}


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    match error:
        case exceptions.ValidationError():
            return Response(summary_of(list(_problems_in(error.detail))), 400)
        case django_errors.ValidationError():
            return Response(summary_of(list(_problems_in(serializers.as_serializer_error(error)))), 400)
        case DeclarationError():
            return Response(summary_of(list(error.problems)), 400)
        case Refused():
            body = error_body(error.message, [Problem(error.field or "", error.message)])
            return Response(body, 409 if isinstance(error, Conflict) else 400)
        case Http404():
            return Response(error_body(NOT_FOUND), 404)
        case django_errors.TooManyFieldsSent() | django_errors.TooManyFilesSent() | django_errors.RequestDataTooBig():
            return Response(error_body("The request has too many parts, or one that is too large."), 400)
        case StorageFailure():
            return Response(error_body(str(error)), 503)
        case DamagedFile():
            logger.error("%s", error)
            return Response(error_body("The stored file is missing or damaged. The lab has to restore it."), 503)
    response = exception_handler(error, context)
    if response is not None:
        response.data = error_body(response.data["detail"])
    return response


def summary_of(problems: list[Problem]) -> dict[str, Any]:
    # A problem without a path is listed nowhere else, so it comes first.
    first = min(problems, key=lambda problem: bool(problem.path))
    count = f" There are {len(problems):,} problems in all." if len(problems) > 1 else ""
    return error_body(f"{first}{count}", problems)


def _problems_in(detail: object, path: str = "") -> Iterator[Problem]:
    if isinstance(detail, Mapping):
        for key, inner in detail.items():
            inner_path = f"{path}[{key}]" if isinstance(key, int) else ".".join(filter(None, [path, key]))
            yield from _problems_in(inner, inner_path)
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _problems_in(inner, path if isinstance(inner, str) else f"{path}[{index}]")
    else:
        yield Problem(path, str(detail))
