"""Share one server fairly: a rate for each client, and caps on the heavy work and large requests in hand.

The counts are in a `Limiter`: the supervisor's under `motifweb serve`, and otherwise this process's own.
"""

import ipaddress
import itertools
import math
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any, Literal

from django.conf import settings
from django.http import HttpRequest

from motifweb.server import readiness
from motifweb.server.limiter import Limiter
from motifweb.server.middleware import parse_address

Bucket = Literal["work", "preview"]

# The live preview asks at every pause in typing.
RATE_FACTORS: dict[Bucket, int] = {"work": 1, "preview": 10}
SHORTEST_JOB_SECONDS = 0.1
# A job that was admitted gives up only after this many times the longest wait that we would forecast.
PATIENCE = 4


class Refused(Exception):
    """Not now. `str()` of it is a message for the user."""

    def __init__(self, reason: str, *, status: int, wait: float) -> None:
        self.status = status
        self.retry_after = max(1, math.ceil(wait))
        when = "a second" if self.retry_after == 1 else f"{self.retry_after} seconds"
        super().__init__(f"{reason} Please try again in {when}.")


class LimiterClient:
    """This process's way to a limiter. Messages go through `send`, and answers come back to `deliver`."""

    def __init__(self, send: Callable[[tuple[Any, ...]], object]) -> None:
        self._send_unlocked = send
        self._lock = threading.Lock()
        self._numbers = itertools.count()
        self._unanswered: dict[int, Future[float | None]] = {}

    def deliver(self, number: int, wait: float | None) -> None:
        self._unanswered.pop(number).set_result(wait)

    def ask(self, verb: str, *arguments: object, patience: float | None = None) -> tuple[int, float | None]:
        """The ticket's number, and the limiter's answer."""
        number = next(self._numbers)
        answer = self._unanswered[number] = Future()
        self.send(verb, number, *arguments)
        try:
            return number, answer.result(patience)
        except TimeoutError:
            self.send("give_up", number)
            return number, answer.result()

    @contextmanager
    def holding(
        self, verb: str, amount: float, refusal: str, patience: float | None = None
    ) -> Iterator[None]:
        number, wait = self.ask(verb, amount, patience=patience)
        if wait is not None:
            raise Refused(refusal, status=503, wait=wait)
        try:
            yield
        finally:
            self.send("release", number)

    def send(self, *message: object) -> None:
        with self._lock:
            self._send_unlocked(message)


def use_link(link: LimiterClient) -> None:
    global _link
    _link = link


def use_own_limiter() -> Limiter:
    """Count afresh, and for this process alone."""
    link = LimiterClient(lambda message: limiter.receive(0, message))
    limiter: Limiter = Limiter(lambda ticket, wait: link.deliver(ticket.number, wait))
    use_link(link)
    return limiter


_link: LimiterClient
_thread = threading.local()
use_own_limiter()


def client_of(request: HttpRequest) -> str:
    """The client's address, or for IPv6 its network, since one machine is free to use all of a /64."""
    address = parse_address(request.META.get("REMOTE_ADDR", ""))
    if isinstance(address, ipaddress.IPv6Address):
        return str(ipaddress.IPv6Network((int(address), 64), strict=False))
    return str(address)


def check_rate(request: HttpRequest, bucket: Bucket = "work") -> None:
    """Count one request, and raise Refused (429) if this client has made too many."""
    if per_minute := settings.RATE_LIMIT * RATE_FACTORS[bucket]:
        _, wait = _link.ask("claim_request", (bucket, client_of(request)), per_minute)
        if wait is not None:
            reason = (
                f"Your network address has reached this site's limit of {per_minute:,} requests a minute."
            )
            raise Refused(reason, status=429, wait=wait)


@contextmanager
def heavy_work(seconds: float = 0.0) -> Iterator[None]:
    """Hold a work slot for a job of about this length, after a brief wait at most, or raise Refused (503).

    A thread that holds a slot already goes on in that one. On a first start, the wait is for the compiler.
    """
    if getattr(_thread, "has_slot", False):
        yield
        return
    if not readiness.wait_until_ready():
        raise Refused("The site has just started, and is still preparing.", status=503, wait=10)
    busy, patience = "The server is busy with other people's work.", PATIENCE * settings.WORK_WAIT_SECONDS
    with _link.holding("claim_slot", max(seconds, SHORTEST_JOB_SECONDS), busy, patience):
        _thread.has_slot = True
        try:
            yield
        finally:
            _thread.has_slot = False


@contextmanager
def large_body(size: int) -> Iterator[None]:
    """Hold room for a request's body of this many bytes, or raise Refused (503)."""
    refusal = "The server is reading other large inputs. Go back, where yours should be as you left it."
    with _link.holding("claim_body", size, refusal):
        yield
