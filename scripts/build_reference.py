"""Write docs/reference.md from the docstrings of `comparison`: python -m scripts.build_reference"""

from pathlib import Path

from motifweb.web.python_reference import entries

PAGE = Path(__file__).parent.parent / "docs" / "reference.md"
_HEAD = """# Python reference

Import these from `comparison`; [python.md](python.md) shows them in use. For every parameter, result and
error, call `help(search)`, or open [/help/python/](http://127.0.0.1:8000/help/python/) on your running site.
`python -m scripts.build_reference` makes this page from the docstrings.
"""


def text() -> str:
    """Make the page: a table of functions and one of classes, each with its docstring's first paragraph."""
    lines = [_HEAD]
    for heading, is_function in (("Function | What it does", True), ("Class | What it is", False)):
        rows = [f"| `{e.name}` | {e.summary} |" for e in entries() if bool(e.signature) == is_function]
        lines += [f"| {heading} |", "|---|---|", *rows, ""]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
