"""The program that `hdf5.py` starts. Its argument is a request in JSON, and it prints the answer in JSON.

It imports nothing of this project, and h5py only once its limits are set.
"""

import io
import json
import math
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

_MOST_NAMES = 200_000
_MOST_IN_A_DATASET = 40_000
_MOST_IN_A_CHUNK = 1_000_000
_MOST_NUMBERS = 5_000_000
_MEMORY = 2**31


class TooLargeError(Exception):
    """More names or numbers than may be read."""


class Walk:
    """Follows routes from the top of a file, and counts the names and numbers that it meets."""

    def __init__(self, h5py: Any) -> None:
        self.h5py = h5py
        self.names = self.numbers = 0

    def datasets(self, group: Any, routes: list[list[str]], path: str = "") -> Iterator[tuple[str, Any]]:
        """Give the path, shape and values of each dataset that the routes lead to."""
        for name in group:
            self.names += 1
            if self.names > _MOST_NAMES or self.numbers > _MOST_NUMBERS:
                raise TooLargeError
            rests = [route[1:] for route in routes if re.fullmatch(route[0], name)]
            # A soft link may lead through an external one.
            if not rests or not isinstance(group.get(name, getlink=True), self.h5py.HardLink):
                continue
            member = group[name]
            if isinstance(member, self.h5py.Group):
                yield from self.datasets(member, list(filter(None, rests)), f"{path}{name}/")
            elif isinstance(member, self.h5py.Dataset) and (member.is_virtual or member.external):
                yield path + name, ((), None)
            elif isinstance(member, self.h5py.Dataset):
                yield path + name, (member.shape or (), self._values(member) if [] in rests else None)

    def _values(self, dataset: Any) -> Any:
        if (
            dataset.dtype.kind not in "fiu"
            or not dataset.shape
            or not 0 < math.prod(dataset.shape) <= _MOST_IN_A_DATASET
            or math.prod(dataset.chunks or ()) > _MOST_IN_A_CHUNK
        ):
            return None
        self.numbers += math.prod(dataset.shape)
        return dataset[...].astype(float).tolist()


def _limit(seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        limits = {resource.RLIMIT_CPU: seconds, resource.RLIMIT_CORE: 0, resource.RLIMIT_AS: _MEMORY}
        for kind, most in limits.items():
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))


def answer(request: dict[str, Any]) -> object:
    """Read the datasets that the request asks for, or give a short text that says why not."""
    _limit(request["seconds"])
    try:
        import h5py
    except ImportError:
        return "no h5py"
    with h5py.File(request["path"] or io.BytesIO(sys.stdin.buffer.read()), "r", locking=False) as file:
        try:
            return dict(Walk(h5py).datasets(file, request["routes"]))
        except TooLargeError:
            return "too large"


if __name__ == "__main__":
    print(json.dumps(answer(json.loads(sys.argv[1]))))
