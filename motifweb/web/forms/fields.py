"""A form field for each option of a request, and the words for its choices."""

import re
from typing import Any, get_args

from django import forms
from pydantic.fields import FieldInfo

from comparison.alphabet import ALPHABETS
from comparison.tomtom import METRICS
from comparison.wording import plain
from motifweb.jobs.requests import well_formed

_DETECT = ("", "Detect")
_TOMTOM_SEVEN = 7
_METRICS = [(name, metric.title) for name, metric in METRICS.items()]

CHOICES: dict[str, list[tuple[str, Any]]] = {
    "alphabet": [_DETECT, ("dna", "DNA"), ("rna", "RNA"), ("protein", "Protein")],
    "layout": [_DETECT, ("rows", "A row for each position"), ("columns", "A column for each position")],
    "lines": [_DETECT, ("sites", "Sites of one motif"), ("motifs", "Separate motifs")],
    "values": [
        _DETECT,
        ("counts", "Counts"),
        ("probabilities", "Probabilities"),
        ("log-odds", "Log odds"),
        ("energies", "Energies (lowest is best)"),
        ("affinities", "Affinities (1 is best)"),
        ("contributions", "Contribution scores"),
    ],
    "measure": [("jaccard", "Shared sites (Jaccard)"), ("logo", "Look of the logos")],
    "boundary": [("weak", "Weak"), ("strong", "Strong")],
    "method": [("tomtom", "Significance (Tomtom)"), ("jaccard", "Shared sites (Jaccard)")],
    "metric": [*_METRICS[:_TOMTOM_SEVEN], ("Bayesian, for DNA and RNA", _METRICS[_TOMTOM_SEVEN:])],
    "threshold_type": [("evalue", "E value"), ("qvalue", "q value"), ("pvalue", "P value")],
    "rank_by": [("p_value", "By P value"), ("combined", "Likeliest factor (combined)")],
    "null": [
        ("independent", "Computed (Tomtom)"),
        ("hmm", "Sampled, HMM"),
        ("iid", "Sampled, i.i.d. columns"),
    ],
}


class Number(forms.TextInput):
    """A text box: a number box sends nothing for a typing error, which would pass as the default."""

    def format_value(self, value: Any) -> str | None:
        return plain(value) if isinstance(value, float) else super().format_value(value)


class DecimalField(forms.FloatField):
    """Takes a decimal comma too, unless it could mark thousands."""

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str) and not re.search(r"[1-9]\d*,\d{3}(?!\d)", value):
            value = value.replace(",", ".")
        return super().to_python(value)


class FrequenciesField(forms.CharField):
    """Numbers in a row, as in "0.3, 0.2, 0.2, 0.3", each with or without its letter in front."""

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(plain, value)) if isinstance(value, list) else value

    def to_python(self, value: Any) -> Any:
        words = [word for word in re.split(r"[\s,;:=]+", value or "") if word]
        if words and len(words) % 2 == 0 and all(word.isalpha() and len(word) == 1 for word in words[::2]):
            pairs = sorted(zip(map(str.upper, words[::2]), words[1::2], strict=True))
            if "".join(letter for letter, _ in pairs) in {
                alphabet.letters for alphabet in ALPHABETS.values()
            }:
                words = [number for _, number in pairs]
        try:
            return [float(word) for word in words] or None
        except ValueError:
            raise forms.ValidationError(
                "Give one number for each letter, such as 0.3, 0.2, 0.2, 0.3."
            ) from None


class MotifsField(forms.CharField):
    """A box for motifs, which can show whatever text a stored result holds."""

    def prepare_value(self, value: Any) -> Any:
        return well_formed(value) if isinstance(value, str) else value


class RunNames(forms.Widget):
    """Reads new names from `run_names`, each beside its run's present name in `run_names_of`."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> dict[str, str] | None:
        if not hasattr(data, "getlist"):
            return data.get(name)
        pairs = zip(data.getlist(f"{name}_of"), data.getlist(name), strict=False)
        return {old: new for old, new in pairs if new.strip() and new != old} or None


def motifs_field(info: FieldInfo) -> forms.Field:
    # Not stripped, so that an error's line number is the one that the user sees.
    return MotifsField(label=info.title, required=False, strip=False)


def option_field(name: str, info: FieldInfo) -> forms.Field:
    shared: dict[str, Any] = {
        "label": info.title,
        "help_text": info.description,
        "initial": info.default,
        "required": False,
    }
    if choices := CHOICES.get(name.removeprefix("target_")):
        return forms.ChoiceField(choices=choices, **shared)
    if name == "organism":
        return forms.CharField(**shared)
    if name == "databases":
        return forms.MultipleChoiceField(**shared)
    if name == "run_names":
        return forms.Field(widget=RunNames, **shared)
    if name == "background":
        return FrequenciesField(widget=forms.TextInput({"placeholder": "0.3, 0.2, 0.2, 0.3"}), **shared)
    types = {info.annotation, *get_args(info.annotation)}
    if bool in types:
        return forms.BooleanField(**shared)
    return (forms.IntegerField if int in types else DecimalField)(widget=Number, **shared)
