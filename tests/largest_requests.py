"""The costliest requests that each of the site's routes can get, for a test and a benchmark.

Every route is tried with every sample of its parameters, every query string and every posted body. So a
new route is covered at once, and a new parameter or field needs only a sample here.
"""

import itertools
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from http import HTTPStatus
from typing import Any
from unittest.mock import patch
from urllib.parse import quote, urlencode

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import URLResolver, get_resolver

from comparison import Database, write_motifs
from comparison.library import current_catalogue
from motifweb.server.limiter import TokenBuckets

GAPPED = "{}N(88)GTCAAT"
WIDEST = "TGACTCAGCA" * 10
_PARAMETER = re.compile(r"<(?:\w+:)?(\w+)>")


@dataclass(frozen=True)
class Request:
    """One request. `label` says what it is, without the ids of results.

    `form` is the body, encoded beforehand so that a measurement holds only the server's work.
    """

    route: str
    label: str
    path: str
    body: dict[str, Any] | None = field(default=None, repr=False, compare=False)
    form: str = field(default="", repr=False, compare=False)

    def send(self, client: Client) -> Any:
        if self.body is None:
            return client.get(self.path)
        files = {k: SimpleUploadedFile("in.txt", v) for k, v in self.body.items() if isinstance(v, bytes)}
        if files:
            return client.post(self.path, self.body | files)
        if self.path.startswith("/api/"):
            return client.post(self.path, self.body, content_type="application/json")
        return client.post(self.path, self.form, "application/x-www-form-urlencoded")


def routes(patterns: Any = None, prefix: str = "/") -> Iterator[str]:
    """Yield the pattern of every route."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, f"{prefix}{each.pattern}")
        else:
            yield f"{prefix}{each.pattern}"


def store_results(client: Client, *, queries: int, targets: int, clustered: int) -> dict[str, str]:
    """Store a result of each kind, of these sizes, and return their ids."""
    known = Database.bundled("jaspar2026-core").motifs
    own = "".join(f">t{n}\n{_word(n * 7919, 12)}\n" for n in range(targets))
    everything = {"threshold": 1, "threshold_type": "pvalue"}
    made: dict[str, tuple[str, dict[str, Any]]] = {
        "run": ("searches", {"motifs": write_motifs(known[:queries])}),
        "named run": ("searches", {"motifs": _names(queries), "databases": ["jaspar2026-nematodes"]}),
        "small run": ("searches", {"motifs": write_motifs(known[:22])}),  # The most that needs no slot.
        "many hits": ("searches", {"motifs": "TGACTCAGCA", "targets": own, **everything}),
        "wide query": ("searches", {"motifs": WIDEST, "targets": write_motifs(known[:30]), **everything}),
        "clustering": ("clusterings", {"motifs": write_motifs(known[:clustered])}),
        "comparison": ("comparisons", {"first": WIDEST, "second": "TGACTCA"}),
    }
    ids = {}
    for name, (path, body) in made.items():
        answer = client.post(f"/api/v1/{path}/", body, content_type="application/json")
        assert answer.status_code == 201, answer.text
        ids[name] = answer.json()["id"]
    return ids


def uncounted_costs(
    results: dict[str, str], measure: Callable[[Callable[[], Any]], tuple[Any, float]], light: float
) -> dict[Request, tuple[int, float]]:
    """Send every request from an address whose rate is spent, and return each one's status and cost.

    `measure` calls its argument, and returns the response and its cost. A cost above `light` is measured
    again, since a first request may fill a cache.
    """
    client, found = Client(), {}

    def spend(buckets: TokenBuckets, key: tuple[str, str], per_minute: int) -> float:
        return float(key[0] == "work")

    with patch.object(TokenBuckets, "spend", spend), patch.object(TokenBuckets, "charge", return_value=0):
        for _, variants in itertools.groupby(
            _requests(results), lambda r: (r.path.split("?")[0], not r.body)
        ):
            for request in variants:
                response, cost = measure(partial(request.send, client))
                if cost > light:
                    cost = min(cost, measure(partial(request.send, client))[1])
                found[request] = response.status_code, cost
                if response.status_code == HTTPStatus.METHOD_NOT_ALLOWED:
                    break
    return found


def _requests(results: dict[str, str]) -> Iterator[Request]:
    query_strings, bodies = _query_strings(), _bodies()
    forms = {name: urlencode(body, doseq=True) for name, body in bodies.items()}
    for route in routes():
        for label, path in _paths(route, results):
            for name, query in query_strings.items():
                yield Request(route, f"GET {label} {name}".strip(), f"{path}?{urlencode(query)}")
            for name, body in bodies.items():
                yield Request(route, f"POST {label} {name}", path, body, forms[name])


def _paths(route: str, results: dict[str, str]) -> Iterator[tuple[str, str]]:
    samples = {
        "query": ["1"],
        "rank": ["1"],
        "format": ["meme"],
        "id": list(results) if route.startswith(("/results/", "/api/")) else ["MA1930.2"],
        "name": ["result.zip"] if "<file:" in route else ["JUN", "Homeo domain factors"],
        "slug": ["ap-1"],
    }
    names = _PARAMETER.findall(route)
    assert set(names) <= set(samples), f"Give a sample for each parameter of {route}."
    for values in itertools.product(*(samples[name] for name in names)):
        template = _PARAMETER.sub("{}", route)
        yield template.format(*values), template.format(*(quote(results.get(v, v)) for v in values))


def _query_strings() -> dict[str, dict[str, Any]]:
    return {
        "": {},
        "sorted and filtered": {"sort": "combined", "group": 1, "q": "a", "page": 2, "flip": 1, "query": 1},
        "of many terms": {"q": ",".join(f"{a} {b} e" for a in "acort" for b in "imns"), "sort": "name"},
        "of two terms": {"q": "a,e", "motif": "MA0139.2", "database": "jaspar2026-core"},
    }


def _bodies() -> dict[str, dict[str, Any]]:
    def boxes(text: str) -> dict[str, Any]:
        return {"motifs": text, "first": text, "second": text}

    ticked = [f"jaspar2026-core:{motif.id}" for motif in Database.bundled("jaspar2026-core").motifs[:990]]
    gapped = "".join(GAPPED.format(_word(n, 6)) + "\n" for n in range(1000))
    return {
        "1,000 gapped strings": boxes(gapped),
        "1,000 names": boxes(_names(1000)),
        "190 names": {"motifs": _names(190)},  # About the most that is read without a slot.
        "5 gapped strings": {"motifs": "\n".join(gapped.split()[:5])},  # The same for planning.
        "a file": {"motifs_files": gapped.encode(), "preview": "1"},
        "20,000 genes": {"motifs": "TGASTCA", "genes": "\n".join(f"ZNF{n}" for n in range(20_000))},
        "990 ticked": {"motif": ticked, "action": "download"},
        "a folder's paths": {"paths": json.dumps([f"run/{n}/motif{n}.motif" for n in range(2000)])},
    }


def _word(number: int, length: int) -> str:
    return "".join("ACGT"[number >> 2 * place & 3] for place in range(length))


def _names(count: int) -> str:
    factors = current_catalogue().factors.values()
    return "\n".join([each.symbol for each in factors if re.fullmatch(r"[A-Z]+\d+", each.symbol)][:count])
