"""Schemathesis writes requests from the OpenAPI description, valid and not, and holds the answers to it."""

import os
from collections import Counter

import hypothesis
import pytest
import schemathesis
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.samples import CTCF
from tests.server import Server

pytestmark = pytest.mark.slow

EXAMPLES = int(os.environ.get("GENERATED_REQUESTS", "40"))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
MOTIFS = st.sampled_from(["TGASTCA", "CACGTG\nTGACTCAT\nGATAA", "A", "NNNN", "UGUAAAUA", CTCF])


@pytest.fixture(scope="module")
def description(tmp_path_factory):
    limits = {"MOTIFWEB_RATE_LIMIT": 0, "MOTIFWEB_MAX_WORK_SECONDS": 2, "MOTIFWEB_PROCESSES": 1}
    with Server(tmp_path_factory.mktemp("site"), **limits) as server:
        yield schemathesis.openapi.from_url(f"{server.url}/api/v1/openapi.json")


def statuses_of(cases):
    seen = Counter()

    @hypothesis.settings(max_examples=EXAMPLES, suppress_health_check=list(hypothesis.HealthCheck))
    @hypothesis.given(cases)
    def check(case):
        seen[case.call_and_validate(checks=CHECKS, timeout=60).status_code] += 1

    check()
    return seen


@pytest.mark.parametrize("mode", schemathesis.GenerationMode)
def test_every_answer_is_one_that_the_description_allows(description, mode):
    operations = [found.ok() for found in description.get_all_operations()]
    if mode.is_negative:
        operations = [operation for operation in operations if operation.body]
    seen = sum((statuses_of(each.as_strategy(generation_mode=mode)) for each in operations), Counter())
    assert seen[422]


@pytest.mark.parametrize("path", ["searches", "comparisons", "clusterings"])
def test_generated_options_work_on_readable_motifs(description, path):
    """Random text is almost never a motif, and would leave the options untried."""

    @st.composite
    def cases(draw):
        case = draw(description[f"/api/v1/{path}/"]["POST"].as_strategy())
        case.body |= {
            key: draw(MOTIFS) for key in ("motifs", "first", "second", "targets") if key in case.body
        }
        case.body.pop("databases", None)
        case.body |= {"databases": ["jaspar2026-nematodes"]} if path == "searches" else {}
        return case

    assert statuses_of(cases())[201]
