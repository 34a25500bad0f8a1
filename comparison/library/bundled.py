"""The databases that ship with the package. `scripts/build_databases` rebuilds their files."""

from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from comparison.alphabet import DNA, RNA, Alphabet
from comparison.errors import OptionError
from comparison.library.genes import DATA
from comparison.library.info import (
    MICRORNAS,
    PROMOTER_ELEMENTS,
    TRANSCRIPTION_FACTORS,
    CatalogueEntry,
    DatabaseInfo,
)
from comparison.library.store import SUFFIX, Store
from comparison.motif import Motif


@dataclass(frozen=True)
class Release:
    """A published collection."""

    file: str
    title: str
    version: str
    licence: str
    citation: str
    homepage: str
    motif_url: str
    alphabet: Alphabet = DNA
    holds: str = TRANSCRIPTION_FACTORS

    @property
    def path(self) -> Path:
        return DATA / f"{self.file}{SUFFIX}"


@dataclass(frozen=True)
class BundledDatabase:
    """A searchable database: a whole release, or one taxonomic group of it."""

    name: str
    title: str
    release: Release
    organism: str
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
UNVALIDATED = replace(JASPAR, file="jaspar2026-unvalidated")
PROMOTER = replace(
    JASPAR,
    file="jaspar2020-polii",
    version="2020",
    citation="Fornes O et al. (2020) JASPAR 2020: update of the open-access database of transcription factor "
    "binding profiles. Nucleic Acids Research 48:D87.",
    homepage="https://jaspar2020.genereg.net/",
    motif_url="https://jaspar2020.genereg.net/matrix/{}/",
    holds=PROMOTER_ELEMENTS,
)
MIRBASE = Release(
    file="mirbase22-human",
    title="miRBase",
    version="22",
    licence="Public domain",
    citation="Kozomara A, Birgaoanu M, Griffiths-Jones S (2019) miRBase: from microRNA sequences to "
    "function. Nucleic Acids Research 47:D155.",
    homepage="https://www.mirbase.org/",
    motif_url="https://www.mirbase.org/mature/{}",
    alphabet=RNA,
    holds=MICRORNAS,
)
BACTERIAL_ELEMENTS = "bacterial-elements"
BACTERIAL_SITES = "Bacterial promoters and regulators"
BACTERIA = Release(
    file=BACTERIAL_ELEMENTS,
    title="Bacterial consensus sites",
    version="1",
    licence="MIT",
    citation="Model-labelled consensus sequences, made for motifweb.",
    homepage="",
    motif_url="",
    holds=BACTERIAL_SITES,
)
_GROUPS = ("vertebrates", "plants", "insects", "fungi", "nematodes", "urochordates")
ENTRIES = {
    entry.name: entry
    for entry in (
        *(BundledDatabase(f"jaspar2026-{g}", f"JASPAR 2026 {g}", JASPAR, g.capitalize(), g) for g in _GROUPS),
        BundledDatabase(JASPAR.file, "JASPAR 2026 CORE (all groups)", JASPAR, "All organisms"),
        BundledDatabase(HOCOMOCO.file, "HOCOMOCO 14 human and mouse", HOCOMOCO, "Vertebrates"),
        BundledDatabase(UNVALIDATED.file, "JASPAR 2026 UNVALIDATED", UNVALIDATED, "All organisms"),
        BundledDatabase(PROMOTER.file, "JASPAR 2020 core promoter elements", PROMOTER, "All organisms"),
        BundledDatabase(MIRBASE.file, "miRBase 22 human microRNA target sites", MIRBASE, "Vertebrates"),
        BundledDatabase(BACTERIA.file, "Bacterial consensus sites (model-labelled)", BACTERIA, "Bacteria"),
    )
}

_stores: dict[Release, Store] = {}


def bundled_motifs(name: str) -> list[Motif]:
    """Give a bundled database's motifs. Databases that overlap share the very same objects."""
    if name not in ENTRIES:
        raise OptionError(f"There is no database named “{name}”. The bundled ones are {', '.join(ENTRIES)}.")
    entry = ENTRIES[name]
    return _store(entry.release).motifs(entry.group)


@cache
def bundled_entries() -> tuple[CatalogueEntry, ...]:
    """Describe every bundled database for the catalogue, without loading its matrices."""
    return tuple(
        CatalogueEntry(_info(entry), partial(_store, entry.release), entry.group)
        for entry in ENTRIES.values()
    )


def _info(entry: BundledDatabase) -> DatabaseInfo:
    release = entry.release
    return DatabaseInfo(
        name=entry.name,
        title=entry.title,
        alphabet=release.alphabet,
        size=_store(release).size(entry.group),
        origin="bundled",
        version=release.version,
        licence=release.licence,
        citation=release.citation,
        homepage=release.homepage,
        holds=release.holds,
        organism=entry.organism,
        part_of=release.file if entry.group else "",
    )


def _store(release: Release) -> Store:
    if release not in _stores:
        # Threads that race must still share one store, since a motif is counted once by its identity.
        _stores.setdefault(release, Store(release.file, release.path.read_bytes()))
    return _stores[release]
