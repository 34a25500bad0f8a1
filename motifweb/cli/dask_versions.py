"""Check that a Dask cluster runs this machine's versions of Dask and Python."""

import asyncio
from typing import Any

from distributed import Security
from distributed.core import rpc
from distributed.versions import get_versions

_NAMES = {"dask": "Dask", "distributed": "Dask", "python": "Python"}


def mismatch(address: str, seconds: float) -> str:
    """Say in a sentence how the cluster's versions differ, or return an empty string.

    It raises OSError if no scheduler answers in time. It asks without a `Client`, which a scheduler of
    another version may not accept.
    """
    ours = _versions(get_versions())
    for place, report in asyncio.run(_reports(address, seconds)).items():
        for package, theirs in _versions(report).items():
            if theirs != ours[package]:
                return (
                    f"{place} has {_NAMES[package]} {theirs}, but this machine has {ours[package]}. "
                    "Install the same version on every machine."
                )
    return ""


def _versions(report: dict[str, Any]) -> dict[str, str]:
    versions = {package: str(report["packages"].get(package)) for package in _NAMES}
    return versions | {"python": ".".join(versions["python"].split(".")[:2])}


async def _reports(address: str, seconds: float) -> dict[str, Any]:
    async with rpc(address, timeout=seconds, connection_args=Security().get_connection_args("client")) as ask:
        reports = {"The scheduler": await asyncio.wait_for(ask.versions(), seconds)}
        try:
            asking = ask.broadcast(msg={"op": "versions"}, on_error="ignore")
            workers = await asyncio.wait_for(asking, seconds)
        except OSError:  # A worker that is stuck says nothing about the others.
            workers = {}
    return reports | {f"The worker at {worker}": report for worker, report in workers.items()}
