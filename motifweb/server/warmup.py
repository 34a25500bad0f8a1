"""Do the slow first-time work before the first visitor arrives."""

import contextlib
import gc
import os
import threading
from importlib import import_module

import numba
from django.urls import get_resolver
from numba.core.dispatcher import Dispatcher

import comparison.jaccard
import comparison.tomtom
from motifweb import catalogue


def warm_up() -> None:
    """Compile or load the kernels, prepare the default database, and import the views."""
    _adopt_cache_folder()
    comparison.tomtom.warm_up()
    comparison.jaccard.warm_up()
    catalogue.warm_up()
    get_resolver().check()
    # What exists by now lasts as long as the process. Left in view, it would lengthen every collection.
    gc.freeze()


def _adopt_cache_folder() -> None:
    """A kernel looks for a cache when it is defined, which may be before the settings have given it one."""
    if os.environ.get("NUMBA_CACHE_DIR", "") == numba.config.CACHE_DIR:  # type: ignore[attr-defined]
        return
    numba.config.reload_config()
    for kernel in gc.get_objects():
        if issubclass(type(kernel), Dispatcher) and kernel.py_func.__module__.startswith("comparison."):
            with contextlib.suppress(RuntimeError):  # That folder is read-only too.
                kernel.enable_caching()


def load_drawing_in_background() -> None:
    """Only downloads need Matplotlib, so the start does not wait for it."""
    threading.Thread(target=import_module, args=["motifweb.figures.export"], name="load-drawing").start()
