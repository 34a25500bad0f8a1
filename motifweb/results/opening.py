"""Open a result of any kind."""

from motifweb.results.base import find
from motifweb.results.clustering import StoredClustering
from motifweb.results.comparison import StoredComparison
from motifweb.results.search import StoredSearch

AnyStored = StoredSearch | StoredComparison | StoredClustering

_KINDS: dict[str, type[AnyStored]] = {
    kind.KIND: kind for kind in (StoredSearch, StoredComparison, StoredClustering)
}


def open_result(id: str) -> AnyStored:
    """Open the result with this id, or raise `Http404`."""
    result = find(id)
    return _KINDS[result.kind](result)
