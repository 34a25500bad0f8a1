"""Running the site. Nothing here knows of pages, jobs or results.

This package offers modules, not names, as the settings and the command line need some before Django loads:

- `environment` and `configuration`: folders, cores, and what the settings read from the environment.
- `middleware`, `static_files` and `logs`: what the settings name.
- `fair_use`: the rate limit, the cap on heavy work, and the cap on large requests.
- `readiness`: whether a search would have to wait for the compiler.
- `compiling`, `warmup` and `supervisor`: the steps of `motifweb serve`.

The supervisor's process keeps the `ledger` of fair use, and each `worker` runs an `http_server`.
"""

__all__ = [
    "compiling",
    "configuration",
    "environment",
    "fair_use",
    "logs",
    "middleware",
    "readiness",
    "static_files",
    "supervisor",
    "warmup",
]
