"""The web server that runs the site. Nothing here knows of pages, jobs or results.

This package offers modules, not names, as the settings and the command line need some before Django loads:

- `environment` and `configuration`: folders, cores, and what the settings read from the environment.
- `middleware`, `static_files` and `logs`: what the settings name.
- `throttling`: the rate limit, the cap on heavy work, and the cap on large requests.
- `readiness`: whether a search would have to wait for the compiler.
- `compiling`, `supervisor` and `worker`: the parts of `motifweb serve`.

The others are its own: the supervisor's `limiter`, a worker's `http_server`, and `processes` to start them.
"""

__all__ = [
    "compiling",
    "configuration",
    "environment",
    "logs",
    "middleware",
    "readiness",
    "static_files",
    "supervisor",
    "throttling",
    "worker",
]
