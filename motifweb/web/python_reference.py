"""The reference of the `comparison` package, made from its docstrings so that the two cannot disagree."""

import inspect
import re
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

import comparison

# A NumPy-style heading, such as "Parameters" above a row of dashes.
_HEADING = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.M)


@dataclass(frozen=True)
class Entry:
    """A public function, class, method or property. `signature` is empty where nothing is called."""

    name: str
    signature: str
    docstring: str
    members: tuple["Entry", ...] = ()

    @property
    def summary(self) -> str:
        return " ".join(self.docstring.partition("\n\n")[0].split())

    @property
    def paragraphs(self) -> list[str]:
        """The text above the first heading or example."""
        return self._parts[0].partition(">>>")[0].strip().split("\n\n")

    @property
    def sections(self) -> list[tuple[str, str, list[tuple[str, str]]]]:
        """Each section's heading, its text, and the terms that it defines, each with its description."""
        _, prompt, example = self._parts[0].partition(">>>")
        texts = [*zip(self._parts[1::2], self._parts[2::2], strict=True), ("Examples", prompt + example)]
        return [(title, text.strip(), [] if ">>>" in text else _terms(text)) for title, text in texts if text]

    @cached_property
    def _parts(self) -> list[str]:
        return _HEADING.split(self.docstring)


@cache
def entries() -> list[Entry]:
    """Describe everything in `comparison.__all__` that can be called: functions first, then classes."""
    public = {name: getattr(comparison, name) for name in comparison.__all__}
    names = sorted(public, key=lambda name: (inspect.isclass(public[name]), name))
    return [_entry(name, public[name]) for name in names if callable(public[name])]


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    return render(request, "python_reference.html", {"page": "help", "entries": entries()})


def _entry(name: str, value: object) -> Entry:
    own = [each for each in vars(value) if each[0] != "_"] if inspect.isclass(value) else []
    members = [(f"{name}.{each}", getattr(value, each)) for each in own]
    documented = [
        _entry(path, member)
        for path, member in members
        if (inspect.isroutine(member) or isinstance(member, property)) and member.__doc__
    ]
    return Entry(name, _signature(value), inspect.cleandoc(value.__doc__ or ""), tuple(documented))


def _signature(value: object) -> str:
    """Write a function's parameters and defaults. Their types are in the docstring."""
    if not callable(value) or inspect.isclass(value):
        return ""
    parameters = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(value).parameters.values()
        if each.name not in ("self", "others", "unknown")
    ]
    return str(inspect.Signature(parameters))


def _terms(text: str) -> list[tuple[str, str]]:
    """Split a section into its unindented lines, each with the indented ones below it."""
    starts = [match.start() for match in re.finditer(r"^\S", text, re.M)]
    items = (text[start:stop].partition("\n") for start, stop in pairwise([*starts, len(text)]))
    return [(term, " ".join(description.split())) for term, _, description in items]
