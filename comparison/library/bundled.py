"""The databases that ship with the package. `scripts/build_databases.py` rebuilds their files."""

import gzip
import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np

from comparison.alphabet import DNA
from comparison.errors import OptionError
from comparison.motif import Motif


@dataclass(frozen=True)
class Release:
    """A published collection, held in `data/<file>.json.gz`."""

    file: str
    title: str
    version: str
    licence: str
    citation: str
    homepage: str
    motif_url: str


@dataclass(frozen=True)
class Entry:
    """A searchable database: a whole release, or one taxonomic group of it."""

    name: str
    title: str
    release: Release
    group: str | None = None


JASPAR = Release(
    file="jaspar2026-core",
    title="JASPAR",
    version="2026",
    licence="CC BY 4.0",
    citation="Ovek Baydar D et al. (2026) JASPAR 2026: expansion of transcription factor binding profiles "
    "and integration of deep learning models. Nucleic Acids Research 54:D184.",
    homepage="https://jaspar.elixir.no/",
    motif_url="https://jaspar.elixir.no/matrix/{}/",
)
HOCOMOCO = Release(
    file="hocomoco14-core",
    title="HOCOMOCO",
    version="14",
    licence="WTFPL",
    citation="Vorontsov IE et al. (2024) HOCOMOCO in 2024: a rebuild of the curated collection of binding "
    "models for human and mouse transcription factors. Nucleic Acids Research 52:D154.",
    homepage="https://hocomoco14.autosome.org/",
    motif_url="https://hocomoco14.autosome.org/motif/{}",
)
_GROUPS = ("vertebrates", "plants", "insects", "fungi", "nematodes", "urochordates")
ENTRIES = {
    entry.name: entry
    for entry in (
        *(Entry(f"jaspar2026-{group}", f"JASPAR 2026 {group}", JASPAR, group) for group in _GROUPS),
        Entry("jaspar2026-core", "JASPAR 2026 CORE (all groups)", JASPAR),
        Entry("hocomoco14-core", "HOCOMOCO 14 human and mouse", HOCOMOCO),
    )
}


def bundled_motifs(name: str) -> list[Motif]:
    """A bundled database's motifs. Databases that overlap share the very same objects."""
    if name not in ENTRIES:
        raise OptionError(f"There is no database named “{name}”. The bundled ones are {', '.join(ENTRIES)}.")
    entry = ENTRIES[name]
    return [motif for group, motif in _load(entry.release) if entry.group in (None, group)]


@cache
def _load(release: Release) -> list[tuple[str, Motif]]:
    path = files("comparison.library") / "data" / f"{release.file}.json.gz"
    records = json.loads(gzip.decompress(path.read_bytes()))
    # The build script has checked each matrix, so one division serves the whole release.
    counts = np.array([column for record in records for column in record["counts"]], dtype=np.float64)
    totals = counts.sum(axis=1, keepdims=True)
    probabilities = counts / totals
    motifs, start = [], 0
    for record in records:
        stop = start + len(record["counts"])
        motif = Motif(
            record["id"],
            alphabet=DNA,
            probabilities=probabilities[start:stop],
            counts=counts[start:stop],
            sites=record["sites"],
            name=record["name"],
            family=record["family"],
            tf_class=record["class"],
            species=record["species"],
            database=release.file,
            url=release.motif_url.format(record["id"]),
        )
        motifs.append((record["group"], motif))
        start = stop
    return motifs
