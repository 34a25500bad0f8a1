import inspect
import re

import pytest

import comparison
from motifweb.web.python_reference import entries
from scripts import build_reference
from tests.motifweb.site.conftest import words

CALLED = [each for entry in entries() for each in (entry, *entry.members) if each.signature]


@pytest.mark.parametrize("entry", CALLED, ids=lambda entry: entry.name)
def test_every_public_function_and_method_describes_its_parameters_and_result(entry):
    value = comparison
    for name in entry.name.split("."):
        value = getattr(value, name)
    signature = inspect.signature(value)
    terms = {title: " ".join(term for term, _ in terms) for title, _, terms in entry.sections}
    parameters = set(signature.parameters) - {"self", "others", "unknown"}
    assert parameters <= set(re.findall(r"\w+", terms.get("Parameters", "")))
    assert "Returns" in terms or not parameters or signature.return_annotation is None


def test_the_page_shows_options_errors_and_examples(client):
    page = words(client.get("/help/python/"))
    for text in ("metric='ed'", "Database.bundled(name, *more)", "OptionError", ">>> jaspar = Database"):
        assert text in page


def test_the_manuals_index_is_up_to_date():
    assert build_reference.PAGE.read_text(encoding="utf-8") == build_reference.text()
