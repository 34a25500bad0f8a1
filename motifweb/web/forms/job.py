"""Forms that build a request, and give back everything that the user sent when it is turned away."""

import binascii
import re
from base64 import b64decode, b64encode
from typing import Any, ClassVar, Self

from django import forms
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from pydantic import ValidationError

from comparison.io import OVERRIDES
from comparison.library import NamedMotif, look_up
from motifweb import site_databases
from motifweb.jobs.inputs import Input
from motifweb.jobs.requests import (
    ComparisonRequest,
    JobRequest,
    Uploads,
    explain,
)
from motifweb.rejection import Rejection
from motifweb.results import store
from motifweb.web.forms.fields import motifs_field, option_field

_RUNS_TO_NAME = 50
_WORD = re.compile(r"[^\W\d_][\w.:/-]{1,40}")


class JobForm(forms.Form):
    """Each input has a text box, `<input>_files` to upload, and `<input>_kept` for files sent earlier.

    A page cannot refill a file chooser, so those files travel in the page, as the values of ticked boxes.
    """

    REQUEST: ClassVar[type[JobRequest]]
    PAGE: ClassVar[str]
    IN_VIEW: ClassVar[tuple[str, ...]]

    # Tells a second click on the same page from a new submission.
    submission = forms.CharField(required=False, widget=forms.HiddenInput, initial=store.new_token)

    def __init__(self, http: HttpRequest, *args: Any, uploads: Uploads | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.uploads = uploads or {}
        self.inputs: dict[str, Input] = {}
        for name, info in self.REQUEST.model_fields.items():
            if name in self.REQUEST.boxes():
                self.fields[name] = motifs_field(info)
            elif not info.exclude:
                self.fields[name] = option_field(name, info)

    @classmethod
    def posted(cls, http: HttpRequest) -> Self:
        form = cls(http, http.POST.copy(), uploads={name: _files(http, name) for name in cls.REQUEST.boxes()})
        form._fill_defaults(http)
        # Without JavaScript, the preview's offer of a known motif is a button that posts "<box>=<id>".
        box, _, text = http.POST.get("preview", "").partition("=")
        if box in cls.REQUEST.INPUTS:
            form.data[box] = text  # type: ignore[index]
        return form

    @classmethod
    def holding(cls, http: HttpRequest, request: JobRequest, uploads: Uploads) -> Self:
        """The form as it would have been posted to make this request."""
        fields = cls(http).fields
        form = cls(
            http,
            {name: fields[name].prepare_value(value) for name, value in request if name in fields},
            uploads=uploads,
        )
        form.is_valid()
        return form

    def _fill_defaults(self, http: HttpRequest) -> None:
        """Give defaults to the fields that a script left out. Our own page's unticked boxes stay unticked."""
        data: Any = self.data
        for name, field in self.fields.items():
            is_box = isinstance(field, forms.BooleanField | forms.MultipleChoiceField)
            if name in data or field.initial is None or (is_box and "submission" in http.POST):
                continue
            initial = self.get_initial_for_field(field, name)
            data.setlist(name, initial if isinstance(initial, list) else [str(initial)])

    def clean(self) -> dict[str, Any]:
        values = {
            name: value
            for name, value in self.cleaned_data.items()
            if name in self.REQUEST.model_fields and value not in (None, "")
        }
        try:
            self.request = self.REQUEST(**dict.fromkeys(self.REQUEST.INPUTS, "") | values)
        except ValidationError as error:
            for fault in error.errors():
                self.add_error(str(fault["loc"][0]), explain(fault))
        return self.cleaned_data

    def adapt(self, inputs: dict[str, Input]) -> JobRequest:
        """The request to carry out, now that its inputs have been read."""
        self.inputs = inputs
        return self.request

    def remember(self, response: HttpResponse) -> HttpResponse:
        """Add to the response whatever the form should start with next time."""
        return response

    def reject(self, rejection: Rejection) -> None:
        field = rejection.field if rejection.field in self.fields else None
        if field not in self.errors:
            self.add_error(field, rejection.message)
        # Files that cannot be read must not get in the way of the mended ones that will follow.
        if rejection.is_unreadable:
            self.uploads.pop(rejection.field, None)

    def kept_files(self, field: str) -> list[dict[str, Any]]:
        files = self.uploads.get(field, [])
        if sum(len(content) for _, content in files) > settings.MAX_INPUT_BYTES:
            return []
        return [
            {"name": name, "size": len(content), "value": f"{b64encode(content).decode()}:{name}"}
            for name, content in files
        ]

    def runs_to_name(self) -> list[tuple[str, str]]:
        """Pair each run's own name with the name that it has now, if there are several runs."""
        chosen = (self["run_names"].value() if "run_names" in self.fields else None) or {}
        runs = self.inputs["motifs"].runs if "motifs" in self.inputs else tuple(chosen)
        is_wanted = len(runs) > 1 or any(run in chosen for run in runs)
        return [(run, chosen.get(run, run)) for run in runs[:_RUNS_TO_NAME]] if is_wanted else []

    def faults(self) -> list[tuple[forms.BoundField | None, str]]:
        return [
            (self[name] if name in self.fields else None, str(message))
            for name, messages in self.errors.items()
            for message in messages
        ]

    def overrides(self) -> list[forms.BoundField]:
        """The options that replace a guess, where they are set."""
        return [field for field in self if field.name.removeprefix("target_") in OVERRIDES and field.value()]

    def strings_that_name(self) -> list[tuple[str, NamedMotif]]:
        """List the boxes whose text was read as a string but also names a known motif, as MYC does."""
        words = {name: self.word(name) for name, given in self.inputs.items() if not given.found}
        catalogue = site_databases.catalogue_for_form()
        return [(name, found) for name, word in words.items() if (found := look_up(word, catalogue))]

    def word(self, name: str) -> str:
        """Return what a box holds, if that is as short and plain as a name."""
        text = str(self[name].value() or "").strip() if name in self.REQUEST.INPUTS else ""
        return text if _WORD.fullmatch(text) else ""

    def has_folded_changes(self) -> bool:
        """Whether "More options" holds an error or anything but its default, and so should start open."""
        folded = self.REQUEST.model_fields.keys() - {
            *self.IN_VIEW,
            *self.REQUEST.boxes(),
            "runs",
            "run_names",
        }
        return any(name in self.errors or self._differs(name) for name in folded)

    def _differs(self, name: str) -> bool:
        field = self.fields[name]
        return field.has_changed(field.initial, self[name].value())


class ComparisonForm(JobForm):
    REQUEST = ComparisonRequest
    PAGE = "compare"
    IN_VIEW = ("first_p_value", "second_p_value", "first_score", "second_score")


def _files(http: HttpRequest, field: str) -> list[tuple[str, bytes]]:
    kept = [_kept_file(value) for value in http.POST.getlist(f"{field}_kept")]
    sent = [(file.name or "", file.read()) for file in http.FILES.getlist(f"{field}_files")]
    # Sending a file again replaces its earlier self.
    names = {name for name, _ in sent}
    files = [*(file for file in kept if file[0] not in names), *sent]
    return [("".join(filter(str.isprintable, name)), content) for name, content in files]


def _kept_file(value: str) -> tuple[str, bytes]:
    content, _, name = value.partition(":")
    try:
        return name[:255], b64decode(content, validate=True)
    except (binascii.Error, ValueError):
        return name[:255], b""  # The reader will name it as empty.
