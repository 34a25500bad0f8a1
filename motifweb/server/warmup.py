"""The slow first-time work of a process, done before a visitor has to wait for it.

Each step is quick when repeated, as in a worker that was forked after it.
"""

from importlib import import_module

from django.urls import get_resolver

from comparison import jaccard
from motifweb.server import processes


def share_with_workers(can_search: bool) -> None:
    """Load once what forked workers would each load. Spawned ones inherit nothing."""
    if processes.START_METHOD == "fork":
        load_pages()
        if can_search:
            load_default_search()


def load_pages() -> None:
    """Import the views and read the databases, which needs no kernel."""
    from motifweb import catalogue  # It imports the models, which need Django to be set up.

    get_resolver().check()
    catalogue.listings_for_form()


def load_default_search() -> None:
    """Load its kernels and prepare its databases."""
    from motifweb import catalogue

    jaccard.warm_up()
    catalogue.warm_up()


def load_drawing() -> None:
    """Only downloads need Matplotlib, so it comes last."""
    import_module("motifweb.figures.export")
