"""Identities, to and from their stored form."""

from collections.abc import Callable, Sequence

from comparison import Motif
from comparison.interpret.identity import Candidate, Elsewhere, Identity, Site
from motifweb.results.records import CandidateRecord, ElsewhereRecord, IdentityRecord, SiteRecord


def identity_record(identity: Identity, number_of: Callable[[Motif], int]) -> IdentityRecord:
    """Make an identity's stored form. `number_of` gives the number under which a known motif is stored."""
    return {
        "verdict": identity.verdict,
        "label": identity.label,
        "explanation": identity.explanation,
        "confidence": identity.confidence,
        "grade": identity.grade,
        "caveat": identity.caveat,
        "sites": [_site_record(site, number_of) for site in identity.sites],
        "span": identity.span,
        "elsewhere": _elsewhere_record(identity.elsewhere) if identity.elsewhere else None,
    }


def target_numbers(record: IdentityRecord) -> list[int]:
    """List the numbers under which an identity's known motifs are stored."""
    matched = (each for site in record["sites"] for each in (*site["candidates"], site.get("consensus")))
    return [each["target"] for each in matched if each]


def identity_of(record: IdentityRecord, targets: Callable[[Sequence[int]], list[Motif]]) -> Identity:
    numbers, span, elsewhere = target_numbers(record), record["span"], record["elsewhere"]
    motifs = dict(zip(numbers, targets(numbers), strict=True))
    return Identity(
        verdict=record["verdict"],
        label=record["label"],
        explanation=record["explanation"],
        confidence=record["confidence"],
        grade=record["grade"],
        caveat=record["caveat"],
        sites=tuple(_site_of(site, motifs) for site in record["sites"]),
        span=(span[0], span[1]) if span else None,
        elsewhere=Elsewhere(**elsewhere) if elsewhere else None,
    )


def _site_record(site: Site, number_of: Callable[[Motif], int]) -> SiteRecord:
    return {
        "label": site.label,
        "site_type": site.site_type,
        "description": site.description,
        "confidence": site.confidence,
        "span": (site.start, site.stop),
        "candidates": [_candidate_record(each, number_of) for each in site.candidates],
        "other_genes": list(site.other_genes),
        "family": site.family,
        "is_near": site.is_near,
        "consensus": _candidate_record(site.consensus, number_of) if site.consensus else None,
        "listed_genes": None if site.listed_genes is None else list(site.listed_genes),
    }


def _candidate_record(candidate: Candidate, number_of: Callable[[Motif], int]) -> CandidateRecord:
    return {
        "gene": candidate.gene,
        "share": candidate.share,
        "target": number_of(candidate.motif),
        "offset": candidate.offset,
        "orientation": candidate.orientation,
    }


def _site_of(record: SiteRecord, motifs: dict[int, Motif]) -> Site:
    consensus, listed = record.get("consensus"), record.get("listed_genes")
    return Site(
        label=record["label"],
        site_type=record["site_type"],
        description=record["description"],
        confidence=record["confidence"],
        start=record["span"][0],
        stop=record["span"][1],
        candidates=tuple(_candidate_of(each, motifs) for each in record["candidates"]),
        other_genes=tuple(record.get("other_genes", ())),
        family=record.get("family", ""),
        is_near=record.get("is_near", True),
        consensus=_candidate_of(consensus, motifs) if consensus else None,
        listed_genes=None if listed is None else tuple(listed),
    )


def _candidate_of(record: CandidateRecord, motifs: dict[int, Motif]) -> Candidate:
    motif = motifs[record["target"]]
    return Candidate(record["gene"], record["share"], motif, record["offset"], record["orientation"])


def _elsewhere_record(found: Elsewhere) -> ElsewhereRecord:
    return {
        "database": found.database,
        "title": found.title,
        "motif_name": found.motif_name,
        "motif_id": found.motif_id,
        "sentence": found.sentence,
        "organism": found.organism,
    }
