"""Track whether this process can search yet. Only a starting worker of `motifweb serve` cannot."""

import threading
from enum import IntEnum

from django.conf import settings

LOADING_SECONDS = 5


class Stage(IntEnum):
    """How far a worker has come with compiling and loading its kernels."""

    COMPILING = 0  # What a default search needs.
    LOADING = 1  # It is compiled, and this process is a moment from using it.
    COMPILING_THE_REST = 2
    READY = 3


_NOTICES = {
    Stage.COMPILING: (
        "The site is preparing its search code. It does this once after it is installed. You can search now, "
        "but you will wait for the answer, usually less than ten seconds."
    ),
    Stage.COMPILING_THE_REST: (
        "The site is still starting. A search with less common options may take a few seconds longer."
    ),
}
_stage = Stage.READY
_changed = threading.Condition()
_waiting = 0


def enter(stage: Stage) -> None:
    """Move to a stage, and wake the requests that wait for it."""
    global _stage
    with _changed:
        _stage = stage
        _changed.notify_all()


def notice() -> str:
    """Return the message for a visitor who may have to wait, or an empty string."""
    return _NOTICES.get(_stage, "")


def can_search() -> bool:
    """Whether a default search would start at once. Loading is waited for, so that all workers agree."""
    return _stage != Stage.COMPILING and _wait(LOADING_SECONDS)


def wait_until_ready() -> bool:
    """Wait until a default search can start. False if that takes too long, or too many wait already."""
    return _wait(2 * max(settings.MAX_WORK_SECONDS, 30))


def _wait(seconds: float) -> bool:
    global _waiting
    with _changed:
        # Only as many as may wait for a slot, so that light pages keep their threads.
        has_room = _waiting < settings.WORK_SLOTS + settings.WORK_QUEUE
        _waiting += 1
        try:
            return _changed.wait_for(lambda: _stage > Stage.LOADING, seconds if has_room else 0)
        finally:
            _waiting -= 1
