"""Figures and numbers, for templates."""

import re
from collections.abc import Sequence
from typing import Any

from django import template
from django.core.paginator import Page
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from comparison import Motif, wording
from motifweb.figures import Curve, legends, page, text
from motifweb.results.input_motifs import InputMotif, label

register = template.Library()

for _function in (
    wording.significance,
    wording.plain,
    wording.duration,
    wording.counted,
    wording.some_of,
    label,
    text.percent,
):
    register.filter(_function)


@register.simple_tag
def figure(name: str, *arguments: Any, **options: Any) -> SafeString:
    """Draw the figure of this name from `motifweb.figures.page`, which escapes its own text."""
    return mark_safe(getattr(page, name)(*arguments, **options))


@register.simple_tag
def legend(name: str, subject: Any) -> str:
    """Give the caption of this name from `motifweb.figures.legends`."""
    return getattr(legends, name)(subject)


@register.simple_tag
def logo(subject: Motif | InputMotif, size: str = "small") -> SafeString:
    """Draw a logo. A user's motif is drawn whole, with any trimmed flanks dimmed."""
    motif, kept = (subject, None) if isinstance(subject, Motif) else (subject.original, subject.kept)
    return figure("logo", motif, label(motif), kept=kept, size=size)


@register.filter
def equals(value: str) -> str:
    """Put "=" before a formatted value, unless it is a bound such as "< 1e-297"."""
    return value if value.startswith("<") else f"= {value}"


@register.filter
def digits(value: float, count: int = 3) -> str:
    """Round to `count` significant digits."""
    return wording.plain(float(f"{value:.{count}g}"))


@register.filter
def any_moved(curves: Sequence[Curve]) -> bool:
    """Tell whether ties moved the points of any of the curves."""
    return any(curve.is_moved for curve in curves)


@register.filter
def signed(number: int) -> str:
    """Write a number or a strand with a true minus sign."""
    return str(number).replace("-", "−")


@register.filter
def page_numbers(shown: "Page[Any]") -> list[int | str]:
    """List the page numbers to link to, with an ellipsis for each gap."""
    return list(shown.paginator.get_elided_page_range(shown.number, on_each_side=1, on_ends=1))


@register.filter
def code_spans(docstring: str) -> SafeString:
    """Escape a docstring's text, and mark what stands between backticks as code."""
    return mark_safe(re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(docstring)))
