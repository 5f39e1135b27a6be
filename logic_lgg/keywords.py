"""Gives the methods of `Reasoner` the keywords that the options declare."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextvars import ContextVar
from dataclasses import MISSING, Field, fields
from functools import wraps
from inspect import Parameter, Signature, signature
from typing import Any, TypeVar

from logic_lgg.model.options import listed, taken
from logic_lgg.model.settings import OPTIONS

__all__ = ["OVERRIDES", "takes", "with_options"]

R = TypeVar("R")

OVERRIDES: ContextVar[Mapping[str, Any]] = ContextVar("overrides")
"""The settings that were given for the running call. The reasoner is shared, and may be of a user's class."""


def _keyword(declared: Field[Any]) -> Parameter:
    default = Parameter.empty if declared.default is MISSING else declared.default
    return Parameter(declared.name, Parameter.KEYWORD_ONLY, default=default, annotation=declared.type)


def _signed(function: Callable[..., R], whole: Signature) -> Callable[..., R]:
    @wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> R:
        try:
            whole.bind(*arguments, **keywords)
        except TypeError as error:
            raise TypeError(f"{function.__qualname__}() {error}") from None
        return function(*arguments, **keywords)

    vars(checked)["__signature__"] = whole
    return checked


def with_options(initialize: Callable[..., None]) -> Callable[..., None]:
    """Its `**options` are the shared options that it does not name itself, and no others."""
    own = signature(initialize)
    *named, _ = own.parameters.values()
    rest = (_keyword(declared) for name, declared in OPTIONS.items() if name not in own.parameters)
    return _signed(initialize, own.replace(parameters=[*named, *rest]))


def takes(*overrides: str, request: Any = None) -> Callable[[Callable[..., R]], Callable[..., R]]:
    """The named settings may be given for one call. The fields of `request` arrive as one object.

    Where the method takes any number of inputs, a list of them will do too.
    """

    def decorate(method: Callable[..., R]) -> Callable[..., R]:
        own = signature(method)
        kinds = [parameter.kind for parameter in own.parameters.values()][1:]
        fixed = kinds.index(Parameter.VAR_POSITIONAL) if Parameter.VAR_POSITIONAL in kinds else len(kinds)
        whole = own.replace(
            parameters=[
                *(parameter for parameter in own.parameters.values() if parameter.name != "request"),
                *map(_keyword, fields(request) if request else ()),
                *(_keyword(OPTIONS[name]).replace(default=None) for name in overrides),
            ]
        )

        @wraps(method)
        def call(self: Any, /, *arguments: Any, **keywords: Any) -> R:
            given = {name: value for name in overrides if (value := keywords.pop(name, None)) is not None}
            if request:
                keywords["request"] = taken(request, keywords)
            rest = (
                one
                for argument in arguments[fixed:]
                for one in ([None] if argument is None else listed(argument))
            )
            before = OVERRIDES.set(given)
            try:
                return method(self, *arguments[:fixed], *rest, **keywords)
            finally:
                OVERRIDES.reset(before)

        return _signed(call, whole)

    return decorate
