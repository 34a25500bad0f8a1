"""Do the slow first-time work before the first visitor arrives."""

import gc
import threading
from importlib import import_module

from django.urls import get_resolver

import comparison.jaccard
import comparison.tomtom
from motifweb import catalogue


def warm_up() -> None:
    """Compile or load the kernels, prepare the default database, and import the views."""
    comparison.tomtom.warm_up()
    comparison.jaccard.warm_up()
    catalogue.warm_up()
    get_resolver().check()
    # What exists by now lasts as long as the process. Left in view, it would lengthen every collection.
    gc.freeze()


def load_drawing_in_background() -> None:
    """Only downloads need Matplotlib, so the start does not wait for it."""
    threading.Thread(target=import_module, args=["motifweb.figures.export"], name="load-drawing").start()
