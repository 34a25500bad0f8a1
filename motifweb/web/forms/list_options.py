"""Read the small form on a result page that searches again with another metric or threshold.

Its template writes the fields out, because Django's widgets would add several milliseconds to every page.
"""

from collections.abc import Mapping
from typing import Any

# The options that are typed or chosen. They change the list of matches, but not the answer.
_OPTIONS = ("metric", "threshold_type", "threshold", "cutoff")


def posted_list_options(posted: Mapping[str, Any]) -> dict[str, Any]:
    """Pick out the form's values, unchecked. A browser leaves out a box that is not ticked."""
    typed = {name: posted[name] for name in _OPTIONS if posted.get(name, "").strip()}
    return typed | {"complete": posted.get("complete", "").lower() not in ("", "false", "0")}
