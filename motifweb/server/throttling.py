"""Share one server fairly: a rate for each client, and caps on heavy work and on large requests.

The counts are in a `Limiter`: the supervisor's under `motifweb serve`, and otherwise this process's own.
"""

import ipaddress
import itertools
import math
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from time import monotonic, thread_time
from typing import Any, Literal

from django.conf import settings
from django.http import HttpRequest

from motifweb.server import readiness
from motifweb.server.limiter import Limiter
from motifweb.server.middleware import parse_address

Bucket = Literal["work", "preview"]

# The live preview asks at every pause in typing.
RATE_FACTORS: dict[Bucket, int] = {"work": 1, "preview": 10}
# Work that takes no longer than this is light: it needs no slot, and does not count against the rate.
SHORTEST_JOB_SECONDS = 0.1
# A job that was admitted gives up only after this many times the longest wait that we would forecast.
PATIENCE = 4
# The processor time a minute that one client's requests may take beyond that of light work, outside slots.
OVERRUN_SECONDS = 30


class Refused(Exception):
    """A request that must be sent again later. `str()` of it is a message for the user."""

    def __init__(self, reason: str, *, status: int, wait: float) -> None:
        self.status = status
        self.retry_after = max(1, math.ceil(wait))
        when = "a second" if self.retry_after == 1 else f"{self.retry_after} seconds"
        super().__init__(f"{reason} Please try again in {when}.")


class LimiterClient:
    """This process's connection to a limiter. Messages go through `send`, and answers come to `deliver`."""

    def __init__(self, send: Callable[[tuple[Any, ...]], object]) -> None:
        self._send_unlocked = send
        self._lock = threading.Lock()
        self._numbers = itertools.count()
        self._unanswered: dict[int, Future[float | None]] = {}
        # When each client that overran may be served again. Kept here, so that light pages need not ask.
        self.paused_until: dict[str, float] = {}

    def deliver(self, number: int, wait: float | None) -> None:
        """Hand the limiter's answer to the thread that waits for it."""
        self._unanswered.pop(number).set_result(wait)

    def ask(self, verb: str, *arguments: object, patience: float | None = None) -> tuple[int, float | None]:
        """Make a claim, and return its ticket's number and the limiter's answer."""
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
        """Make a claim and release it afterwards, or raise Refused (503)."""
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


def use_client(client: LimiterClient) -> None:
    """Send this process's claims through this client from now on."""
    global _limiter
    _limiter = client


def use_own_limiter() -> Limiter:
    """Start to count afresh, and for this process alone."""
    client = LimiterClient(lambda message: limiter.receive(0, message))
    limiter: Limiter = Limiter(lambda ticket, wait: client.deliver(ticket.number, wait))
    use_client(client)
    return limiter


@dataclass
class _Usage(threading.local):
    """What the request that this thread is answering has used so far."""

    request: HttpRequest | None = None
    is_counted: bool = False
    has_slot: bool = False
    seconds_in_slots: float = 0.0


_limiter: LimiterClient
_usage = _Usage()
use_own_limiter()


def client_of(request: HttpRequest) -> str:
    """Return the client's address, or for IPv6 its network, since one machine may use all of a /64."""
    address = parse_address(request.META.get("REMOTE_ADDR", ""))
    if isinstance(address, ipaddress.IPv6Address):
        return str(ipaddress.IPv6Network((int(address), 64), strict=False))
    return str(address)


@contextmanager
def metered(request: HttpRequest) -> Iterator[None]:
    """Account for one request, or raise Refused (429) if its client's earlier requests overran.

    A request overruns by the processor time that it takes outside slots, beyond that of light work. This
    bounds whatever no estimate foresaw, such as a new page or the form that comes back with a refusal.
    """
    client, paused = client_of(request), _limiter.paused_until
    if (wait := paused.get(client, 0) - monotonic()) > 0:
        raise Refused("Your network address has used its share of this server's time.", status=429, wait=wait)
    _usage.request, _usage.is_counted, _usage.seconds_in_slots, start = request, False, 0.0, thread_time()
    try:
        yield
    finally:
        _usage.request = None
        overrun = thread_time() - start - _usage.seconds_in_slots - SHORTEST_JOB_SECONDS
        if overrun > 0 and settings.RATE_LIMIT:
            _, pause = _limiter.ask("charge", ("overrun", client), OVERRUN_SECONDS, overrun)
            if pause is not None:
                now = monotonic()
                still_paused = {other: until for other, until in paused.items() if until > now}
                _limiter.paused_until = still_paused | {client: now + pause}


def check_rate(request: HttpRequest, bucket: Bucket = "work") -> None:
    """Count a request, and raise Refused (429) if its client has made too many. Work is counted once."""
    is_own_work = bucket == "work" and request is _usage.request
    per_minute = settings.RATE_LIMIT * RATE_FACTORS[bucket]
    if not per_minute or (is_own_work and _usage.is_counted):
        return
    _, wait = _limiter.ask("claim_request", (bucket, client_of(request)), per_minute)
    if wait is not None:
        reason = f"Your network address has reached this site's limit of {per_minute:,} requests a minute."
        raise Refused(reason, status=429, wait=wait)
    _usage.is_counted |= is_own_work


def count_as_paid() -> None:
    """Let the current request's heavy work go uncounted, because an earlier request was counted for it."""
    _usage.is_counted = True


@contextmanager
def heavy_work(seconds: float = 0.0) -> Iterator[None]:
    """Count the current request, and hold a slot for a job of about this length. Either may raise Refused.

    A thread that holds a slot already goes on in that one. On a first start, this waits for the compiler.
    """
    if _usage.has_slot:
        yield
        return
    if _usage.request:
        check_rate(_usage.request)
    if not readiness.wait_until_ready():
        raise Refused("The site has just started, and is still preparing.", status=503, wait=10)
    busy, patience = "The server is busy with other people's work.", PATIENCE * settings.WORK_WAIT_SECONDS
    with _limiter.holding("claim_slot", max(seconds, SHORTEST_JOB_SECONDS), busy, patience):
        _usage.has_slot, start = True, thread_time()
        try:
            yield
        finally:
            _usage.has_slot = False
            _usage.seconds_in_slots += thread_time() - start


def heavy_if_long(seconds: float) -> AbstractContextManager[None]:
    """Treat work of about this length as `heavy_work`, unless it is short enough to be light."""
    return heavy_work(seconds) if seconds > SHORTEST_JOB_SECONDS else nullcontext()


@contextmanager
def large_body(size: int) -> Iterator[None]:
    """Reserve memory for a request's body of this many bytes, or raise Refused (503)."""
    refusal = "The server is reading other large inputs. Your browser's Back button should bring yours back."
    with _limiter.holding("claim_body", size, refusal):
        yield
