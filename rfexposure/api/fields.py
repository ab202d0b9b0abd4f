"""The parts from which the operations' JSON shapes are built."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from rfexposure.api.schema import component
from rfexposure.calculation import DeclarationError, parse_declaration
from rfexposure.calculation.input.values import printable

_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")
_MOST_UNKNOWN_KEYS = 50


class Input(serializers.Serializer[Any]):
    """Refuses a key that it does not know: a misspelt filter or field must not pass for an absent one."""

    def to_internal_value(self, data: Any) -> Any:
        unknown = [key for key in data if key not in self.fields] if isinstance(data, Mapping) else []
        problems: dict[str, Any] = {printable(key): [self._unknown(key)] for key in unknown[:_MOST_UNKNOWN_KEYS]}
        try:
            values = super().to_internal_value(data)
        except serializers.ValidationError as error:
            raise serializers.ValidationError(problems | serializers.as_serializer_error(error)) from None
        if problems:
            raise serializers.ValidationError(problems)
        return values

    def _unknown(self, key: str) -> str:
        close = get_close_matches(printable(key), list(self.fields), 1)
        return f"Unknown key. Did you mean {close[0]}?" if close else "Unknown key."


class Output(serializers.Serializer[Any]):
    """Fields named in `staff_only` do not exist for a client's user."""

    staff_only: tuple[str, ...] = ()

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        user = self.context.get("user")
        for name in self.staff_only:
            fields[name].required = False
            fields[name].help_text = f"{fields[name].help_text or ''} For the lab's staff only.".strip()
            if user and not user.is_lab_staff:
                del fields[name]
        return fields


class Text(serializers.CharField):
    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            raise serializers.ValidationError("Expected text.")
        if found := _CONTROL.search(data):
            raise serializers.ValidationError(f"Remove the unprintable character U+{ord(found[0]):04X}.")
        return super().to_internal_value(data)


class Line(Text):
    def __init__(self, max_length: int = 200, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_internal_value(self, data: Any) -> str:
        text = super().to_internal_value(data)
        if len(text.splitlines()) > 1:
            raise serializers.ValidationError("This must be one line.")
        return text


class Id(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=1, max_value=2**53 - 1, **options)


class Version(Id):
    def __init__(self) -> None:
        super().__init__(help_text="The record's `version` as you last read it. If it has moved on, the answer is 409.")


class Versioned(Input):
    version = Version()


class Record(Id):
    """Takes an id, and gives the record."""

    def __init__(self, records: QuerySet[Any], **options: Any) -> None:
        super().__init__(**options)
        self.records = records

    def run_validation(self, *args: Any, **kwargs: Any) -> Any:
        pk = super().run_validation(*args, **kwargs)
        record = pk and self.records.filter(pk=pk).first()
        if pk and record is None:
            raise serializers.ValidationError(f"No {self.records.model._meta.verbose_name} has the id {pk}.")
        return record


class Named(Output):
    """Another record."""

    id = serializers.IntegerField()
    name = serializers.CharField()


@extend_schema_field(component("Declaration"))
class DeclarationField(serializers.JSONField):
    def to_internal_value(self, data: Any) -> Any:
        try:
            parse_declaration(data)
        except DeclarationError as error:
            messages: dict[str, list[str]] = {}
            for problem in error.problems:
                messages.setdefault(problem.path, []).append(problem.message)
            raise serializers.ValidationError(dict(messages)) from None
        return data


def verbatim(schema: dict[str, Any], **options: Any) -> serializers.JSONField:
    """An output field for a Struct or stored JSON, which goes to the renderer as it is."""

    @extend_schema_field(schema)
    class Verbatim(serializers.JSONField):
        pass

    return Verbatim(**options)
