"""What an experiment hands back, and how it enters the page."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from matplotlib.figure import Figure


@dataclass(frozen=True)
class Report:
    """Markdown `blocks` by their name in the page, and `figures` by their file's stem."""

    blocks: dict[str, str]
    figures: dict[str, Figure] = field(default_factory=dict)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> str:
    """The first `labels` columns are text, and the rest are numbers, set to the right."""
    rule = ["---"] * labels + ["--:"] * (len(header) - labels)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, rule, *rows))


def percent(share: float) -> str:
    return f"{100 * share:.1f}%"


def number(value: float, style: str) -> str:
    return format(value, "z" + style if style[0] != "+" else "+z" + style[1:]).replace("-", "−")


def filled(page: str, blocks: dict[str, str]) -> str:
    """The page with each block between its markers, `<!-- name -->` and `<!-- /name -->`."""
    for name, text in blocks.items():
        opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
        found = re.search(f"{re.escape(opening)}.*?{re.escape(closing)}", page, re.DOTALL)
        if not found:
            raise LookupError(f"The page has no block between {opening} and {closing}.")
        page = f"{page[: found.start()]}{opening}\n\n{text}\n\n{closing}{page[found.end() :]}"
    return page
