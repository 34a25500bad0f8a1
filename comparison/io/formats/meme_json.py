"""The JSON inside the MEME Suite's web pages, which is also read when it has been saved alone."""

from typing import Any

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.formats.meme import background_of
from comparison.io.formats.meme_figures import TARGET_SETS, figures, finder_in, sites_in
from comparison.io.record import Record, alphabet_of, order_of
from comparison.io.text import NotMotifsError
from comparison.io.unpack.json_values import field, is_json, items_in, matrix_of
from comparison.wording import counted

NO_MOTIFS = "This page holds no motifs. Give a page of HOMER, MEME, STREME, DREME, XSTREME or MEME-ChIP."
_PROGRAMS = {program.upper(): program for program in ("STREME", "DREME", "XSTREME", "MEME-ChIP")}


def detect(text: str) -> bool:
    return is_json(text) and all(key in text for key in ('"program"', '"motifs"', '"pwm"'))


def read(text: str, collector: Collector) -> None:
    for data in items_in(text, collector.budget):
        read_report(data, "JSON", collector)


def read_report(data: Any, container: str, collector: Collector) -> None:
    """Read one report's data. Each motif's `pwm` holds its probabilities, and its `psm` only scores."""
    program = field(data, "program", str).upper()
    motifs = _own_motifs(field(data, "motifs", list), program, collector)
    if not any(field(motif, "pwm", list) for motif in motifs):
        raise NotMotifsError(NO_MOTIFS)
    described = field(data, "alphabet", dict)
    core = field(described, "symbols", list)[: field(described, "ncore", int)]
    letters = field(described, "symbols", str) or "".join(field(each, "symbol", str) for each in core)
    alphabet = alphabet_of(letters or "ACGT")
    order = order_of(letters or "ACGT", alphabet)
    stated = (
        field(field(data, key, dict), "freqs", list) for key in ("background", "alphabet", "control_db")
    )
    pairs = zip(letters.upper(), next(filter(None, stated), []), strict=False)
    background = background_of({key: p for key, p in pairs if isinstance(p, float)}, alphabet, collector)
    targets = {key: field(data, key, dict).get("count") for key in TARGET_SETS}
    for motif in motifs:
        record = _record(motif if isinstance(motif, dict) else {}, program, targets)
        record.format, record.background = f"{_PROGRAMS.get(program, 'MEME')} {container}", background
        with collector.reading(record):
            matrix = matrix_of(field(motif, "pwm", list))
            if matrix.shape[1] != len(order):
                raise FormatError(f"Its positions have {matrix.shape[1]} numbers for {len(order)} letters.")
            collector.add(record, matrix[:, order], alphabet)


def _own_motifs(motifs: list[Any], program: str, collector: Collector) -> list[Any]:
    """Drop the known motifs that XSTREME and MEME-ChIP also list. Their `db` is the index of a database."""
    own = [motif for motif in motifs if field(motif, "db", int) < 0]
    if not own and program not in ("XSTREME", "MEME-CHIP"):
        return motifs
    if len(own) < len(motifs):
        known = counted(len(motifs) - len(own), "known motif")
        collector.warn(
            f"Only the run's own motifs were read, not the {known} that the page lists beside them."
        )
    return own


def _record(motif: dict[str, Any], program: str, targets: dict[str, Any]) -> Record:
    record = Record("", field(motif, "id", str), name=field(motif, "alt", str), url=field(motif, "url", str))
    record.sites = sites_in(motif)
    record.discovery = figures(finder_in(record.name) or finder_in(program), motif, record.sites, targets)
    record.values = "probabilities"
    return record
