import threading
import time

import pytest

from motifweb.server import limiter as limiter_module
from motifweb.server import readiness, throttling
from motifweb.server.limiter import MAX_PASSED, Limiter, Ticket
from motifweb.server.readiness import Stage
from motifweb.server.throttling import Refused, check_rate, heavy_work


class Clock:
    now = 1000.0

    def __call__(self):
        return self.now


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(limiter_module, "monotonic", clock := Clock())
    return clock


def allowed(request, bucket="work", tries=10_000):
    for count in range(tries):
        try:
            check_rate(request, bucket)
        except Refused:
            return count
    return tries


@pytest.mark.slow
def test_a_class_of_forty_can_each_search_every_ten_seconds_for_an_hour(rf, clock):
    for _ in range(360):
        assert allowed(rf.post("/"), tries=40) == 40
        clock.now += 10


def test_excess_is_told_when_to_come_back_and_is_then_let_in(rf, clock, settings):
    settings.RATE_LIMIT = 6
    assert allowed(rf.post("/")) == 6
    with pytest.raises(Refused, match=r"6 requests a minute.*in 10 seconds") as refusal:
        check_rate(rf.post("/"))
    assert (refusal.value.status, refusal.value.retry_after) == (429, 10)
    clock.now += 10
    assert allowed(rf.post("/")) == 1
    clock.now += 3600
    assert allowed(rf.post("/")) == 6


def test_clients_and_buckets_are_counted_apart(rf, clock, settings):
    settings.RATE_LIMIT = 3
    assert allowed(rf.post("/", REMOTE_ADDR="192.0.2.1")) == 3
    assert allowed(rf.post("/", REMOTE_ADDR="192.0.2.1"), "preview") == 30
    assert allowed(rf.post("/", REMOTE_ADDR="192.0.2.2")) == 3


def test_an_ipv6_network_is_one_client_but_mapped_ipv4_addresses_are_not(rf, clock, settings):
    settings.RATE_LIMIT = 3
    addresses = ["2001:db8::1", "2001:db8::2", "2001:db8:0:1::1", "::ffff:192.0.2.1", "::ffff:192.0.2.2"]
    assert [allowed(rf.post("/", REMOTE_ADDR=address)) for address in addresses] == [3, 0, 3, 3, 3]


def test_zero_lifts_the_limit(rf, clock, settings):
    settings.RATE_LIMIT = 0
    assert allowed(rf.post("/")) == 10_000


def test_a_crowd_takes_bounded_memory_and_does_not_free_a_busy_client(
    rf, clock, settings, monkeypatch, limiter
):
    settings.RATE_LIMIT = 1
    monkeypatch.setattr(limiter_module, "MAX_CLIENTS", 10)
    check_rate(rf.post("/"))
    for number in range(100):
        check_rate(rf.post("/", REMOTE_ADDR=f"192.0.2.{number}"))
        assert allowed(rf.post("/")) == 0
    assert len(limiter.rates._buckets) == 10


class Worker(threading.Thread):
    """A job that runs until it is told to finish. It is running, waiting or refused once constructed."""

    def __init__(self, seconds, limiter):
        super().__init__(daemon=True)
        self.seconds, self.refusal = seconds, None
        self.has_slot, self.done = threading.Event(), threading.Event()
        waiting = len(limiter.slots.waiting)
        self.start()
        while self.is_alive() and not self.has_slot.is_set():
            with throttling._limiter._lock:
                if len(limiter.slots.waiting) > waiting:
                    break
            time.sleep(0.001)

    def run(self):
        try:
            with heavy_work(seconds=self.seconds):
                self.has_slot.set()
                self.done.wait()
        except Refused as refusal:
            self.refusal = refusal

    def finish(self):
        self.done.set()
        self.join()


@pytest.fixture
def job(settings, limiter, clock):
    settings.WORK_SLOTS = 2
    workers = []

    def job(seconds=0.1):
        workers.append(Worker(seconds, limiter))
        return workers[-1]

    yield job
    for worker in workers:
        worker.finish()


def test_a_class_of_forty_that_submits_at_once_is_served_in_order(job):
    workers = [job() for _ in range(40)]
    for number, worker in enumerate(workers):
        assert worker.has_slot.wait(10)
        assert not any(later.has_slot.is_set() for later in workers[number + 2 :])
        worker.finish()


def test_a_full_queue_refuses(job, settings):
    settings.WORK_QUEUE = 1
    *admitted, last = [job() for _ in range(4)]
    assert [worker.refusal for worker in admitted] == [None] * 3
    assert (last.refusal.status, last.refusal.retry_after) == (503, 1)


def test_a_second_long_job_is_refused_at_once_and_a_short_one_still_runs(job, clock):
    job(25)
    clock.now += 5
    refusal = job(25).refusal
    assert (refusal.status, refusal.retry_after) == (503, 20)
    assert job().has_slot.is_set()


def test_a_long_job_waits_for_one_that_is_nearly_done_and_short_ones_pass_it(job, clock):
    first = job(25)
    clock.now += 19
    assert job(25).refusal
    clock.now += 4
    second, short = job(25), job()
    assert short.has_slot.is_set()
    assert not second.has_slot.is_set()
    first.finish()
    assert second.has_slot.wait(10)


def test_with_one_slot_a_long_job_may_have_it(job, settings):
    settings.WORK_SLOTS = 1
    assert job(25).has_slot.is_set()
    assert job().refusal.retry_after == 25


def test_a_wait_that_outlasts_the_estimates_ends_in_a_refusal(job, settings, limiter):
    settings.WORK_WAIT_SECONDS = 0.1
    job(), job()
    with pytest.raises(Refused, match="busy"), heavy_work():
        pass
    assert not limiter.slots.waiting


def test_a_slot_is_given_back_after_an_error_and_is_shared_by_nested_work(job, settings):
    settings.WORK_SLOTS, settings.WORK_QUEUE = 1, 0
    with pytest.raises(ZeroDivisionError), heavy_work(), heavy_work():
        raise ZeroDivisionError
    assert job().has_slot.is_set()


@pytest.fixture
def shared(settings):
    """A limiter for several processes, with the tickets that it has granted in `granted`."""
    settings.WORK_SLOTS = 2
    granted = []
    limiter = Limiter(lambda ticket, wait: wait is None and granted.append(ticket))
    limiter.granted = granted
    return limiter


def test_a_dead_process_gives_up_what_it_held_and_what_it_waited_for(shared, settings):
    for number in range(3):
        shared.claim_slot(Ticket(0, number), 0.1)
    shared.claim_body(Ticket(0, 3), 2 * settings.MAX_REQUEST_BYTES)
    shared.granted.clear()
    shared.claim_slot(Ticket(1, 0), 0.1)
    shared.claim_body(Ticket(1, 1), 1)
    assert shared.granted == []
    shared.forget(0)
    shared.claim_body(Ticket(1, 2), 1)
    assert shared.granted == [(1, 0), (1, 2)]


def test_a_job_in_an_idler_process_goes_first_but_not_for_ever(shared):
    for ticket in [(0, 0), (1, 0), (0, 1), *[(1, number) for number in range(1, 20)]]:
        shared.claim_slot(Ticket(*ticket), 0.1)
    for _ in range(MAX_PASSED + 1):
        shared.release(shared.granted[-1])
    assert shared.granted[2:] == [*[(1, number + 1) for number in range(MAX_PASSED)], (0, 1)]


def test_work_waits_for_the_compiler_but_leaves_threads_for_light_pages(settings, limiter):
    settings.WORK_SLOTS, settings.WORK_QUEUE = 1, 0
    done = threading.Event()

    def search():
        with heavy_work():
            done.set()

    readiness.enter(Stage.COMPILING)
    try:
        threading.Thread(target=search, daemon=True).start()
        while not readiness._waiting:
            assert not done.wait(0.001)
        with pytest.raises(Refused, match="still preparing"):
            search()
        assert (readiness.can_search(), done.is_set()) == (False, False)
    finally:
        readiness.enter(Stage.READY)
    assert done.wait(10)
    assert (readiness.can_search(), readiness.notice()) == (True, "")
