"""The most processor time that each route gives a client whose rate is spent, at the site's limits."""

import json
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import Any

from benchmarks.harness import Row, process_output

LIGHT_SECONDS = 0.1
SHOWN = 8


def run() -> Iterator[Row]:
    # In a process of its own, since Django's settings can be loaded only once.
    with tempfile.TemporaryDirectory() as folder:
        variables = {"MOTIFWEB_DATA_DIR": folder, "MOTIFWEB_ALLOWED_HOSTS": "testserver", "DATABASE_URL": ""}
        slowest = json.loads(process_output([sys.executable, "-m", __name__], variables))
    for seconds, label in sorted(slowest.values(), reverse=True)[:SHOWN]:
        yield Row(
            label, seconds * 1000, "ms", LIGHT_SECONDS * 1000, f"among the slowest of {len(slowest)} routes"
        )


def _timed(send: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return send(), time.process_time() - start


def _measure() -> dict[str, tuple[float, str]]:
    """Return the time and the label of each route's slowest request."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "motifweb.settings"
    import gc

    import django
    from django.conf import settings
    from django.core.management import call_command
    from django.test import Client

    django.setup()
    call_command("migrate", verbosity=0)

    from tests.largest_requests import store_results, uncounted_costs

    results = store_results(
        Client(),
        queries=settings.MAX_QUERIES,
        targets=settings.MAX_TARGETS,
        clustered=settings.MAX_CLUSTER_MOTIFS,
    )
    gc.freeze()  # As the server does with what it has loaded.
    slowest: dict[str, tuple[float, str]] = {}
    for request, (_, seconds) in uncounted_costs(results, _timed, LIGHT_SECONDS / 2).items():
        slowest[request.route] = max(slowest.get(request.route, (0.0, "")), (seconds, request.label))
    return slowest


if __name__ == "__main__":
    print(json.dumps(_measure()))
