"""What an experiment hands back, and how it enters the page."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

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


def write_blocks(pages: Sequence[Path], blocks: dict[str, str]) -> None:
    """Write each block into the page that has its markers, `<!-- name -->` and `<!-- /name -->`."""
    for name, block in blocks.items():
        opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
        for page in pages:
            text = page.read_text(encoding="utf-8")
            if found := re.search(f"{re.escape(opening)}.*?{re.escape(closing)}", text, re.DOTALL):
                before, after = text[: found.start()], text[found.end() :]
                page.write_text(f"{before}{opening}\n\n{block}\n\n{closing}{after}", encoding="utf-8")
                break
        else:
            raise LookupError(f"No page has a block between {opening} and {closing}.")
