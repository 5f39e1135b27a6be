"""Keeps typer from loading pydantic, a third of start-up, for values that need no conversion."""

from __future__ import annotations

from typing import Any

from typer.core import TyperCommand, TyperGroup

__all__ = ["PlainValuesCommand", "PlainValuesGroup"]

_TEXTS = (list[str], list[str] | None, tuple[str, str])


class _PlainValues:
    """With a version of typer that converts in another way, this changes nothing."""

    def get_params(self, ctx: Any) -> Any:
        parameters = super().get_params(ctx)  # type: ignore[misc]
        for parameter in parameters:
            kind = getattr(getattr(parameter, "type_descriptor", None), "validation_annotation", None)
            if kind and (converter := getattr(parameter, "get_runtime_param", None)):
                vars(parameter).setdefault("get_runtime_param", _Converter(kind, converter))
        return parameters


class PlainValuesCommand(_PlainValues, TyperCommand):
    pass


class PlainValuesGroup(_PlainValues, TyperGroup):
    pass


class _Converter:
    def __init__(self, kind: Any, typers_own: Any) -> None:
        self._kind = kind
        self._typers_own = typers_own

    def __call__(self) -> _Converter:
        return self

    def coerce(self, value: Any, param: Any, ctx: Any) -> Any:
        if value is None:
            return () if param.multiple or param.nargs == -1 else None
        if self._kind in (type(value), type(value) | None):
            return value
        if (
            self._kind in _TEXTS
            and isinstance(value, list | tuple)
            and all(type(one) is str for one in value)
        ):
            return list(value) if param.nargs != 2 else tuple(value)
        if self._kind in (float, float | None) and type(value) is int:
            return float(value)
        return self._typers_own().coerce(value, param=param, ctx=ctx)
