"""Share one server fairly: a rate for each client, and a cap on heavy work in progress.

The counts live in this process, which is what they protect. Servers share none of them.
"""

import ipaddress
import math
import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from time import monotonic
from typing import Literal

from django.conf import settings
from django.http import HttpRequest

from motifweb.server.middleware import parse_address

Bucket = Literal["work", "preview"]

# The live preview asks at every pause in typing.
RATE_FACTORS: dict[Bucket, int] = {"work": 1, "preview": 10}
MAX_CLIENTS = 20_000
SHORTEST_JOB_SECONDS = 0.1
LONG_JOB_SECONDS = 2.0
# A job that was admitted gives up only after this many times the longest wait that we would forecast.
PATIENCE = 4


class Refused(Exception):
    """Not now. `str()` of it is a message for the user."""

    def __init__(self, reason: str, *, status: int, wait: float) -> None:
        self.status = status
        self.retry_after = max(1, math.ceil(wait))
        when = "a second" if self.retry_after == 1 else f"{self.retry_after} seconds"
        super().__init__(f"{reason} Please try again in {when}.")


class Allowances:
    """Token buckets that hold a minute's requests and refill evenly. The longest unused are forgotten."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._buckets: OrderedDict[tuple[str, str], tuple[float, float]] = OrderedDict()

    def spend(self, key: tuple[str, str], per_minute: int) -> float:
        """Take one token and return 0, or return the seconds until there is one."""
        with self._lock:
            now = monotonic()
            tokens, then = self._buckets.pop(key, (per_minute, now))
            tokens = min(per_minute, tokens + (now - then) * per_minute / 60)
            self._buckets[key] = (tokens - 1 if tokens >= 1 else tokens, now)
            if len(self._buckets) > MAX_CLIENTS:
                self._buckets.popitem(last=False)
        return max(0.0, 1 - tokens) * 60 / per_minute


@dataclass(eq=False)
class Job:
    seconds: float
    started: float | None = None

    @property
    def is_long(self) -> bool:
        return self.seconds > LONG_JOB_SECONDS


class Slots:
    """Jobs start in order of arrival, but long ones leave a slot free, and short ones pass them to use it."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self.running: list[Job] = []
        self.waiting: list[Job] = []

    def enter(self, job: Job) -> None:
        with self._changed:
            self.waiting.append(job)
            self._start_what_fits()
            if job.started is not None:
                return
            if len(self.waiting) <= settings.WORK_QUEUE and self._forecast(job) <= settings.WORK_WAIT_SECONDS:
                self._changed.wait_for(lambda: job.started is not None, PATIENCE * settings.WORK_WAIT_SECONDS)
            if job.started is None:
                wait = self._forecast(job)
                self.waiting.remove(job)
                raise Refused("The server is busy with other people's work.", status=503, wait=wait)

    def leave(self, job: Job) -> None:
        with self._changed:
            self.running.remove(job)
            self._start_what_fits()

    def _start_what_fits(self) -> None:
        for job in list(self.waiting):
            if len(self.running) >= settings.WORK_SLOTS:
                break
            if not job.is_long or sum(other.is_long for other in self.running) < _long_slots():
                job.started = monotonic()
                self.waiting.remove(job)
                self.running.append(job)
                self._changed.notify_all()

    def _forecast(self, job: Job) -> float:
        """Roughly, the seconds until a waiting job starts, if the estimates of those ahead of it hold."""
        now = monotonic()
        free_in = [0.0] * max(settings.WORK_SLOTS, len(self.running))
        # The first slots are those of the long jobs.
        for slot, other in enumerate(sorted(self.running, key=lambda other: not other.is_long)):
            # A job that is overdue may well run over by as much again.
            free_in[slot] = abs((other.started or now) + other.seconds - now)
        for other in self.waiting:
            slot = min(range(_long_slots() if other.is_long else len(free_in)), key=free_in.__getitem__)
            if other is job:
                break
            free_in[slot] += other.seconds
        return free_in[slot]


def _long_slots() -> int:
    return max(1, int(settings.WORK_SLOTS) - 1)


_allowances = Allowances()
_slots = Slots()
_thread = threading.local()


def client_of(request: HttpRequest) -> str:
    """The client's address, or for IPv6 its network, since one machine is free to use all of a /64."""
    address = parse_address(request.META.get("REMOTE_ADDR", ""))
    if isinstance(address, ipaddress.IPv6Address):
        return str(ipaddress.IPv6Network((int(address), 64), strict=False))
    return str(address)


def check_rate(request: HttpRequest, bucket: Bucket = "work") -> None:
    """Count one request, and raise Refused (429) if this client has made too many."""
    per_minute = settings.RATE_LIMIT * RATE_FACTORS[bucket]
    if per_minute and (wait := _allowances.spend((bucket, client_of(request)), per_minute)):
        reason = f"Your network address has reached this site's limit of {per_minute:,} requests a minute."
        raise Refused(reason, status=429, wait=wait)


@contextmanager
def heavy_work(seconds: float = 0.0) -> Iterator[None]:
    """Hold a work slot for a job of about this length, after a brief wait at most, or raise Refused (503).

    A thread that holds a slot already goes on in that one.
    """
    if getattr(_thread, "has_slot", False):
        yield
        return
    job = Job(max(seconds, SHORTEST_JOB_SECONDS))
    _slots.enter(job)
    _thread.has_slot = True
    try:
        yield
    finally:
        _thread.has_slot = False
        _slots.leave(job)
