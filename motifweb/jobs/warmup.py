"""The slow first-time work of a process, done before a visitor has to wait for it."""

from importlib import import_module

from django.template.loader import get_template
from django.urls import get_resolver

from comparison import grouping, jaccard
from comparison.interpret import identity
from motifweb import site_databases
from motifweb.server.worker import WarmUp


def _load_pages() -> None:
    get_resolver().check()
    get_template("forms/search.html")
    site_databases.catalogue_for_form()


def _load_default_search() -> None:
    jaccard.warm_up()
    grouping.warm_up()
    site_databases.warm_up()
    identity.warm_up()


def _load_drawing() -> None:
    """Import Matplotlib. It comes last, since only downloads need it."""
    import_module("motifweb.figures.export")


WARM_UP = WarmUp(_load_pages, _load_default_search, _load_drawing)
