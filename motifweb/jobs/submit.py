"""The one path from a request to a stored result, taken by the forms and the API."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field

from django.conf import settings
from django.db import OperationalError
from django.http import HttpRequest

from comparison.motif import check_query_width
from motifweb.figures import text
from motifweb.jobs.clustering import ClusteringPlan
from motifweb.jobs.comparison import ComparisonPlan
from motifweb.jobs.inputs import Input, guesses_of, read_inputs, warnings_of
from motifweb.jobs.plan import Plan
from motifweb.jobs.requests import ClusteringRequest, ComparisonRequest, JobRequest, SearchRequest, Uploads
from motifweb.jobs.search import SearchPlan
from motifweb.models import Result
from motifweb.rejection import Rejection, rejecting
from motifweb.results import records, store
from motifweb.server.limiter import LONG_JOB_SECONDS
from motifweb.server.throttling import check_rate, heavy_if_long, heavy_work

_PLANNERS: dict[type[JobRequest], Callable[..., Plan]] = {
    SearchRequest: SearchPlan,
    ComparisonRequest: ComparisonPlan,
    ClusteringRequest: ClusteringPlan,
}
# Gives the request to carry out, once its input has been read.
Adapter = Callable[[dict[str, Input]], JobRequest]

# Rough processor times, to read the input and to plan its job.
_SECONDS_A_BYTE = 5e-7
_SECONDS_A_LINE = 5e-4  # A short line may be a whole motif or a name, and so may each item of a list.
_MOST_LINES = 2000  # Beyond this they are the rows of matrices, which are paid for by the byte.
_SECONDS_A_BYTE_OF_GENES = 3e-6
_SECONDS_A_COLUMN = 2e-4


@dataclass
class Preview:
    """What was read, how long the job would take, or why it would be refused."""

    inputs: dict[str, Input] = field(default_factory=dict)
    plan: Plan | None = None
    rejection: Rejection | None = None

    @property
    def warnings(self) -> list[str]:
        return self.plan.warnings if self.plan else warnings_of(self.inputs)

    @property
    def guesses(self) -> dict[str, str]:
        return guesses_of(self.inputs)


def preview(
    http: HttpRequest, request: JobRequest, uploads: Uploads, *, adapt: Adapter | None = None
) -> Preview:
    """Read the input and plan its job without running it. A refusal is returned, not raised."""
    seen = Preview()
    try:
        with _guarded():
            check_rate(http, "preview")
            with _reading(request, uploads):
                seen.inputs = read_inputs(request, uploads)
            with _planning(seen.inputs):
                request = adapt(seen.inputs) if adapt else request
                # A box that is still empty is no fault yet.
                if seen.inputs.keys() >= set(request.INPUTS) - {"targets"}:
                    seen.plan = _PLANNERS[type(request)](request, seen.inputs)
            _read_genes(seen.plan, uploads)
    except Rejection as rejection:
        seen.rejection = rejection
    return seen


def submit(
    http: HttpRequest,
    request: JobRequest,
    uploads: Uploads,
    *,
    owner_token: str,
    id: str = "",
    inputs: dict[str, Input] | None = None,
    adapt: Adapter | None = None,
) -> Result:
    """Carry out a request and store its result, or raise `Rejection`.

    An `id` that exists returns that result without any work. `inputs` stand in for reading their boxes.
    """
    with _guarded():
        if id and (earlier := Result.objects.filter(id=id).first()):
            return earlier
        check_rate(http)
        _check_widths(inputs or {})
        with _reading(request, uploads):
            inputs = read_inputs(request, uploads, inputs)
        with _planning(inputs):
            request = adapt(inputs) if adapt else request
            plan = _PLANNERS[type(request)](request, inputs)
        _read_genes(plan, uploads)
        with heavy_work(seconds=plan.seconds):
            draft = plan.run()
            draft.parts[records.INPUT_PART] = {
                box: store.input_record(getattr(request, box), uploads.get(box, []))
                for box in request.boxes()
            }
            draft.summary["title"] = _file_name(plan, uploads) or draft.summary["title"]
            id = id or store.new_token()
            return store.save(plan.KIND, draft.summary, draft.parts, id=id, owner_token=owner_token)


def _file_name(plan: Plan, uploads: Uploads) -> str:
    """Return the name of the one file that a run came in, to be its title, or else nothing."""
    files = uploads.get("motifs", [])
    is_run = isinstance(plan, SearchPlan) and len(plan.queries) > 1 and not plan.request.motifs.strip()
    return text.plain(files[0][0]) if is_run and len(files) == 1 else ""


@contextmanager
def _guarded() -> Iterator[None]:
    """Turn bad input, throttling and a failure of storage into a `Rejection`."""
    try:
        with rejecting():
            yield
    except OperationalError as error:
        raise store.unavailable(error) from None


def _check_widths(inputs: dict[str, Input]) -> None:
    """Hold stored and ticked motifs to the width that the readers allow."""
    for name, given in inputs.items():
        with rejecting(name):
            for motif in given.motifs:
                check_query_width(motif, settings.MAX_QUERY_WIDTH)


def _reading(request: JobRequest, uploads: Uploads) -> AbstractContextManager[None]:
    """Treat reading as heavy work for long text, and for any file, since a small one may be compressed."""
    texts = "".join(getattr(request, name) for name in request.INPUTS)
    sizes = [len(content) for name in request.INPUTS for _, content in uploads.get(name, [])]
    lines = min(sum(map(texts.count, "\n\r,;")), _MOST_LINES)
    seconds = (len(texts) + sum(sizes)) * _SECONDS_A_BYTE + lines * _SECONDS_A_LINE
    return heavy_work(seconds) if sizes else heavy_if_long(seconds)


def _read_genes(plan: Plan | None, uploads: Uploads) -> None:
    """Give a search its gene list, if there is one. It comes last, as it needs the organism and databases."""
    if isinstance(plan, SearchPlan):
        text = plan.request.genes
        files = [*([("", text.encode())] if text.strip() else []), *uploads.get("genes", [])]
        if files:
            size = sum(len(content) for _, content in files)
            seconds = min(size * _SECONDS_A_BYTE_OF_GENES, LONG_JOB_SECONDS)
            with heavy_work(seconds) if uploads.get("genes") else heavy_if_long(seconds):
                plan.read_genes(files)


def _planning(inputs: dict[str, Input]) -> AbstractContextManager[None]:
    """Treat planning as heavy work for many or wide motifs, which a short text such as N(90) can give."""
    columns = sum(motif.width for given in inputs.values() for motif in given.motifs)
    return heavy_if_long(min(columns * _SECONDS_A_COLUMN, LONG_JOB_SECONDS))
