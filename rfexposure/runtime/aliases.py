"""Lets functions and classes answer to the words of an earlier release. `rfexposure.moved` lists them."""

import inspect
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import partialmethod, wraps
from typing import Any


class _Alias:
    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, instance: object, owner: type) -> Any:
        return getattr(owner if instance is None else instance, self.name)


def offer_old_attributes(owner: type, renamed: Mapping[str, str]) -> None:
    for old, new in renamed.items():
        setattr(owner, old, _Alias(new))


def give_defaults(owner: Any, defaults: Mapping[str, object]) -> None:
    owner.__init__ = partialmethod(owner.__init__, **defaults)


def accept_old_parameters(package: str, renamed: Mapping[str, str]) -> None:
    """In every loaded module of the package."""
    for owner in list(_modules_and_classes(package)):
        for name, member in list(vars(owner).items()):
            function = member.__func__ if isinstance(member, classmethod) else member
            if inspect.isfunction(function) and (name == "__init__" or not name.startswith("_")):
                taken = inspect.signature(function).parameters
                if own := {old: new for old, new in renamed.items() if new in taken}:
                    wrapper = _accepting(function, own)
                    setattr(owner, name, classmethod(wrapper) if isinstance(member, classmethod) else wrapper)


def _modules_and_classes(package: str) -> Iterator[Any]:
    for path, module in list(sys.modules.items()):
        if path.startswith(package) and module.__name__ == path:
            yield module
            yield from (one for one in vars(module).values() if inspect.isclass(one) and one.__module__ == path)


def _accepting(function: Callable[..., Any], renamed: Mapping[str, str]) -> Any:
    @wraps(function)
    def wrapper(*arguments: Any, **keywords: Any) -> Any:
        return function(*arguments, **{renamed.get(word, word): value for word, value in keywords.items()})

    signature, old_words = inspect.signature(function), {new: old for old, new in renamed.items()}
    parameters = [one.replace(name=old_words.get(one.name, one.name)) for one in signature.parameters.values()]
    vars(wrapper)["__signature__"] = signature.replace(parameters=parameters)
    return wrapper
