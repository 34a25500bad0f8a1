import json
from pathlib import Path

import pytest

from tests.surface.description import described

RELEASES = sorted(Path(__file__).parent.glob("*.jsonl"))
BY_PLACE = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def python_faults(then, now):
    placed = [[name for name, kind, _ in each if kind in BY_PLACE] for each in (then, now)]
    if placed[1][: len(placed[0])] != placed[0]:
        yield f"arguments {placed[0]} became {placed[1]}"
    old, new = ({name: default for name, _, default in each} for each in (then, now))
    for name, kind, default in then:
        if kind.startswith("VAR_"):
            if kind not in [each[1] for each in now]:
                yield f"{name} is gone"
        elif name not in new or default not in ("required", new[name]):
            yield f"{name}={default} became {new.get(name)}"
    for name, kind, default in now:
        if name not in old and default == "required" and not kind.startswith("VAR_"):
            yield f"{name} is new and required"


def flag_faults(then, now):
    for flag, choices in then.items():
        if flag not in now or (now[flag] and set(choices) - set(now[flag])):
            yield f"{flag} or one of its choices is gone"


def field_faults(then, now, is_request):
    if is_request:
        yield from (
            f"{key} is new and required" for key in now.keys() - then if now[key]["default"] == "required"
        )
    elif list(now)[: len(then)] != list(then):
        yield "the fields changed their order"
    for key, field in then.items():
        if key not in now or set(field["choices"]) - set(now[key]["choices"]):
            yield f"{key} or one of its choices is gone"
        elif field["default"] != now[key]["default"]:
            yield f"{key}={field['default']} became {now[key]['default']}"


def faults(section, name, then, today):
    if name not in today[section]:
        return ["is gone"]
    now = today[section][name]
    if section == "python":
        return list(python_faults(then, now))
    if section == "commands":
        return list(flag_faults(then, now))
    if section == "schemas":
        return list(field_faults(then, now, name.endswith("Request")))
    return [f"status {status} is gone" for status in then or () if status not in now]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_all_that_a_release_offered_is_still_offered(release, db):
    today = described()
    entries = [json.loads(line) for line in release.read_text(encoding="utf-8").splitlines()]
    assert {section for section, _, _ in entries} == set(today)
    assert [
        f"{name}: {fault}" for section, name, then in entries for fault in faults(section, name, then, today)
    ] == []


@pytest.mark.parametrize(
    "now",
    [
        [["b", "POSITIONAL_OR_KEYWORD", "1"], ["a", "POSITIONAL_OR_KEYWORD", "required"]],
        [["a", "POSITIONAL_OR_KEYWORD", "required"], ["b", "POSITIONAL_OR_KEYWORD", "2"]],
        [["a", "POSITIONAL_OR_KEYWORD", "required"], ["b", "KEYWORD_ONLY", "1"]],
    ],
)
def test_a_changed_signature_is_noticed(now):
    then = [["a", "POSITIONAL_OR_KEYWORD", "required"], ["b", "POSITIONAL_OR_KEYWORD", "1"]]
    assert list(python_faults(then, now))
    assert not list(python_faults(then, [*then, ["c", "KEYWORD_ONLY", "None"]]))


def test_the_imports_in_the_examples_of_release_1_1_still_work():
    import comparison
    from comparison.grouping import group_motifs
    from comparison.io import parse_motifs

    assert parse_motifs is comparison.parse_motifs
    assert len(group_motifs(parse_motifs("TGASTCA\nATGACTCAT").motifs, kinds=["a", "b"])) == 2
