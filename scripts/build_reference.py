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
    """Make the page: a list of functions and one of classes, each with its docstring's first sentence."""
    lines = [_HEAD]
    for heading, is_function in (("Functions", True), ("Classes", False)):
        listed = [each for each in entries() if bool(each.signature) == is_function]
        items = [f"- `{each.name}`: {each.summary.partition('. ')[0].rstrip('.')}." for each in listed]
        lines += [f"## {heading}", "", *items, ""]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
