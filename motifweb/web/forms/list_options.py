"""The small form on a result page that searches again with another metric or threshold."""

from typing import Any

from django import forms

from motifweb.jobs.requests import SearchRequest
from motifweb.web.forms.fields import option_field


class ListOptionsForm(forms.Form):
    """The options that change the list of matches, but not the answer. It starts from a stored search's."""

    OPTIONS = ("metric", "complete", "threshold_type", "threshold", "cutoff")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in self.OPTIONS:
            self.fields[name] = option_field(name, SearchRequest.model_fields[name])
            self.fields[name].help_text = ""

    @classmethod
    def typed(cls, posted: Any) -> dict[str, Any]:
        """Pick out what was typed, unchecked. A browser leaves out a box that is not ticked."""
        typed = {name: posted[name] for name in cls.OPTIONS if posted.get(name, "").strip()}
        return typed | {"complete": cls(posted)["complete"].data}
