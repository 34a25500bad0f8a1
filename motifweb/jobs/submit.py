"""The one path from a request to a stored result, taken by the forms and the API."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, field

from django.db import OperationalError
from django.http import HttpRequest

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
from motifweb.server.throttling import check_rate, heavy_work

_PLANNERS: dict[type[JobRequest], Callable[..., Plan]] = {
    SearchRequest: SearchPlan,
    ComparisonRequest: ComparisonPlan,
    ClusteringRequest: ClusteringPlan,
}
# Gives the request to carry out, once its input has been read.
Adapter = Callable[[dict[str, Input]], JobRequest]

_LIGHT_INPUT_BYTES = 50_000
_BYTES_READ_A_SECOND = 4e6


@dataclass
class Preview:
    """What was read, how long the job would take, or why it would be turned away."""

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
    seen = Preview()
    try:
        with _guarded():
            check_rate(http, "preview")
            with _turn_to_read(request, uploads):
                seen.inputs = read_inputs(request, uploads)
                request = adapt(seen.inputs) if adapt else request
                # A box that is still empty is no fault yet.
                if seen.inputs.keys() >= set(request.INPUTS) - {"targets"}:
                    seen.plan = _PLANNERS[type(request)](request, seen.inputs)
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
    """Compute and store, or raise `Rejection`.

    An `id` that exists returns that result without any work. `inputs` stand in for reading their boxes.
    """
    with _guarded():
        if id and (earlier := Result.objects.filter(id=id).first()):
            return earlier
        check_rate(http)
        with _turn_to_read(request, uploads):
            inputs = read_inputs(request, uploads, inputs)
            request = adapt(inputs) if adapt else request
            plan = _PLANNERS[type(request)](request, inputs)
        with heavy_work(seconds=plan.seconds):
            draft = plan.run()
            draft.parts[records.INPUT_PART] = {
                box: store.input_record(getattr(request, box), uploads.get(box, [])) for box in request.INPUTS
            }
            draft.summary["title"] = _file_name(plan, uploads) or draft.summary["title"]
            id = id or store.new_token()
            return store.save(plan.KIND, draft.summary, draft.parts, id=id, owner_token=owner_token)


def _file_name(plan: Plan, uploads: Uploads) -> str:
    """A run that came as one file is known by that file's name."""
    files = uploads.get("motifs", [])
    is_run = isinstance(plan, SearchPlan) and len(plan.queries) > 1 and not plan.request.motifs.strip()
    return text.plain(files[0][0]) if is_run and len(files) == 1 else ""


@contextmanager
def _guarded() -> Iterator[None]:
    try:
        with rejecting():
            yield
    except OperationalError as error:
        raise store.unavailable(error) from None


def _turn_to_read(request: JobRequest, uploads: Uploads) -> AbstractContextManager[object]:
    """Reading is heavy work too, for long text and for any file, as a small one may be compressed."""
    contents = [content for files in uploads.values() for _, content in files]
    size = sum(len(getattr(request, name)) for name in request.INPUTS) + sum(map(len, contents))
    if size <= _LIGHT_INPUT_BYTES and not contents:
        return nullcontext()
    return heavy_work(seconds=size / _BYTES_READ_A_SECOND)
