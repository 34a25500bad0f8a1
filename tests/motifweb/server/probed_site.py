"""`motifweb serve` with views that show what its processes do, and tiny kernels for the compilers.

Files in the data folder tell a test how far a request or a compiler has come, and tell those when to go on.
"""

import os
import sys
import time
from pathlib import Path
from types import SimpleNamespace

from comparison.kernel import kernel

FOLDER = Path(os.environ.get("MOTIFWEB_DATA_DIR", ""))


@kernel()
def double(x):
    return 2 * x


def pause(name):
    (FOLDER / f"{name}.draft").write_text(str(os.getpid()))
    (FOLDER / f"{name}.draft").rename(FOLDER / f"{name}.reached")
    while not (FOLDER / f"{name}.go").exists():
        time.sleep(0.01)


def compile_tiny():
    import multiprocessing

    if multiprocessing.parent_process():
        pause("compiler")
    double(1)


def probe(request):
    from django.http import HttpResponse, JsonResponse

    from motifweb.server import readiness, throttling

    try:
        if "count" in request.GET:
            throttling.check_rate(request)
        if "work" in request.GET:
            throttling.count_as_paid()  # So that slots can be probed apart from the rate.
            with throttling.heavy_work():
                if request.GET["work"]:
                    pause(request.GET["work"])
                double(1)
    except throttling.Refused as refusal:
        return HttpResponse(status=refusal.status)
    return JsonResponse(
        {
            "pid": os.getpid(),
            "notice": readiness.notice(),
            "can_search": readiness.can_search(),
            "compiled_here": bool(double.stats.cache_misses),
            "padding": "ACGT" * int(request.GET.get("padding", 0)),
        }
    )


def add_probe():
    from django.urls import get_resolver, path

    get_resolver().url_patterns.insert(0, path("probe", probe))


def main():
    from motifweb import cli
    from motifweb.server import processes

    processes.START_METHOD = os.environ.get("START_METHOD", processes.START_METHOD)
    sys.exit(cli.main())


if __name__ in ("__main__", "__mp_main__"):  # The second is its name in a spawned process.
    from motifweb.server import compiling, supervisor, worker

    for name in {"SILENCE_SECONDS", "HOLDING_SECONDS"} & {*os.environ}:
        setattr(supervisor, name, float(os.environ[name]))
    compiling.DEFAULT_SEARCH = [compile_tiny] if "COLD" in os.environ else []
    compiling.THE_REST = []
    sys.modules["motifweb.jobs.warmup"] = SimpleNamespace(WARM_UP=worker.WarmUp(add_probe, tuple, tuple))
    if __name__ == "__main__":
        main()
