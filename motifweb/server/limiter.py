"""The counts behind throttling, for all of one server's processes. Servers share none of them.

A process makes a claim under a ticket of its own choosing, and is answered now or later: with None if the
claim is granted, or else with the seconds after which to try again. Nothing here blocks or takes a lock.
"""

from collections import Counter, OrderedDict
from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic
from typing import Any, NamedTuple

from django.conf import settings

MAX_CLIENTS = 20_000
LONG_JOB_SECONDS = 2.0
# How often a job lets a later one go first, for the sake of a process that has less to do.
MAX_PASSED = 8
LARGEST_BODIES_AT_ONCE = 2
BODY_RETRY_SECONDS = 10


class Ticket(NamedTuple):
    """Identifies one claim by one worker process."""

    process: int
    number: int


class TokenBuckets:
    """Token buckets that hold a minute's requests and refill evenly. The longest unused are forgotten."""

    def __init__(self) -> None:
        self._buckets: OrderedDict[tuple[str, str], tuple[float, float]] = OrderedDict()

    def spend(self, key: tuple[str, str], per_minute: int) -> float:
        """Take one token and return 0, or return the seconds until there is one."""
        tokens = self._add(key, per_minute, 0)
        if tokens >= 1:
            self._add(key, per_minute, -1)
        return max(0.0, 1 - tokens) * 60 / per_minute

    def charge(self, key: tuple[str, str], per_minute: int, amount: float) -> float:
        """Take tokens even if there are too few, and return the seconds until the debt is paid."""
        return max(0.0, -self._add(key, per_minute, -amount)) * 60 / per_minute

    def _add(self, key: tuple[str, str], per_minute: int, amount: float) -> float:
        """Refill a bucket for the time that has passed, add to it, and return what it holds."""
        now = monotonic()
        tokens, then = self._buckets.pop(key, (per_minute, now))
        tokens = min(per_minute, tokens + (now - then) * per_minute / 60) + amount
        self._buckets[key] = (tokens, now)
        if len(self._buckets) > MAX_CLIENTS:
            self._buckets.popitem(last=False)
        return tokens


@dataclass
class Job:
    """Work with an estimated length. `passed` counts the later jobs that were started before it."""

    seconds: float
    started: float = 0.0
    passed: int = 0

    @property
    def is_long(self) -> bool:
        return self.seconds > LONG_JOB_SECONDS


class Slots:
    """The heavy jobs that are running, and the queue of those that wait.

    Jobs start in order of arrival, with two exceptions. Long jobs leave one slot free for short ones. And a
    job in an idler process may go first, since two jobs in one process share its interpreter lock.
    """

    def __init__(self) -> None:
        self.running: dict[Ticket, Job] = {}
        self.waiting: dict[Ticket, Job] = {}

    def start_next(self) -> Ticket | None:
        """Start the job whose turn it is and return its ticket, or None if no job can start."""
        if len(self.running) >= settings.WORK_SLOTS:
            return None
        long_fits = sum(job.is_long for job in self.running.values()) < _long_slots()
        fitting = [ticket for ticket, job in self.waiting.items() if long_fits or not job.is_long]
        if not fitting:
            return None
        chosen = fitting[0]
        if self.waiting[chosen].passed < MAX_PASSED:
            jobs_of = Counter(ticket.process for ticket in self.running)
            chosen = min(fitting, key=lambda ticket: jobs_of[ticket.process])
        for ticket in fitting[: fitting.index(chosen)]:
            self.waiting[ticket].passed += 1
        self.running[chosen] = self.waiting.pop(chosen)
        self.running[chosen].started = monotonic()
        return chosen

    def forecast(self, ticket: Ticket) -> float:
        """Estimate the seconds until a waiting job starts, from the estimates of the jobs ahead of it."""
        now = monotonic()
        free_in = [0.0] * max(settings.WORK_SLOTS, len(self.running))
        # The first slots are those of the long jobs.
        for slot, job in enumerate(sorted(self.running.values(), key=lambda job: not job.is_long)):
            # A job that is overdue may well run over by as much again.
            free_in[slot] = abs(job.started + job.seconds - now)
        for other, job in self.waiting.items():
            slot = min(range(_long_slots() if job.is_long else len(free_in)), key=free_in.__getitem__)
            if other == ticket:
                break
            free_in[slot] += job.seconds
        return free_in[slot]


def _long_slots() -> int:
    return max(1, int(settings.WORK_SLOTS) - 1)


class Limiter:
    """Grants or refuses claims, and gives each decision to `answer`."""

    def __init__(self, answer: Callable[[Ticket, float | None], object]) -> None:
        self._answer = answer
        self.rates = TokenBuckets()
        self.slots = Slots()
        self.bodies: dict[Ticket, int] = {}

    def receive(self, process: int, message: tuple[Any, ...]) -> None:
        """Handle a message: the name of a method below, a ticket's number, and its other arguments."""
        verb, number, *arguments = message
        getattr(self, verb)(Ticket(process, number), *arguments)

    def claim_request(self, ticket: Ticket, key: tuple[str, str], per_minute: int) -> None:
        """Count a request against its client's rate."""
        self._answer(ticket, self.rates.spend(key, per_minute) or None)

    def charge(self, ticket: Ticket, key: tuple[str, str], per_minute: int, amount: float) -> None:
        """Charge a client for time that it has used. The answer says how long it must now pause."""
        self._answer(ticket, self.rates.charge(key, per_minute, amount) or None)

    def claim_body(self, ticket: Ticket, size: int) -> None:
        """Reserve memory for a request's body, if there is room."""
        if sum(self.bodies.values()) + size <= LARGEST_BODIES_AT_ONCE * settings.MAX_REQUEST_BYTES:
            self.bodies[ticket] = size
        self._answer(ticket, None if ticket in self.bodies else BODY_RETRY_SECONDS)

    def claim_slot(self, ticket: Ticket, seconds: float) -> None:
        """Start a job or queue it. It is refused if the queue is full, or its wait would be too long."""
        self.slots.waiting[ticket] = Job(seconds)
        self._start_what_fits()
        if ticket in self.slots.waiting and (
            len(self.slots.waiting) > settings.WORK_QUEUE
            or self.slots.forecast(ticket) > settings.WORK_WAIT_SECONDS
        ):
            self.give_up(ticket)

    def give_up(self, ticket: Ticket) -> None:
        """Refuse a claim to a slot, unless it has been answered meanwhile."""
        if ticket in self.slots.waiting:
            wait = self.slots.forecast(ticket)
            del self.slots.waiting[ticket]
            self._answer(ticket, wait)

    def release(self, *tickets: Ticket) -> None:
        """Free what these tickets hold, and start the jobs that now fit."""
        for ticket in tickets:
            for claims in (self.bodies, self.slots.running, self.slots.waiting):
                claims.pop(ticket, None)
        self._start_what_fits()

    def held_by(self, process: int) -> list[Ticket]:
        """List the tickets under which a process holds a slot, or room for a body."""
        return [ticket for ticket in (*self.bodies, *self.slots.running) if ticket.process == process]

    def forget(self, process: int) -> None:
        """Release all that a dead process held or waited for."""
        tickets = [*self.bodies, *self.slots.running, *self.slots.waiting]
        self.release(*[ticket for ticket in tickets if ticket.process == process])

    def _start_what_fits(self) -> None:
        while ticket := self.slots.start_next():
            self._answer(ticket, None)
