"""Whether this process can search yet. It can, unless a worker of `motifweb serve` has said otherwise."""

import threading
from enum import IntEnum

from django.conf import settings

LOADING_SECONDS = 5


class Stage(IntEnum):
    COMPILING = 0  # What a default search needs.
    LOADING = 1  # It is compiled, and this process is a moment from using it.
    COMPILING_THE_REST = 2
    READY = 3


_NOTICES = {
    Stage.COMPILING: (
        "The site is preparing its search code, as it does once after each install. You can search now: "
        "the answer comes when that is done, usually within ten seconds."
    ),
    Stage.COMPILING_THE_REST: (
        "The site is still preparing its less common options, which may take a few seconds longer for now."
    ),
}
_stage = Stage.READY
_changed = threading.Condition()
_waiting = 0


def enter(stage: Stage) -> None:
    global _stage
    with _changed:
        _stage = stage
        _changed.notify_all()


def notice() -> str:
    """What to tell a visitor who may have to wait, or nothing."""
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
