"""The library's pages: the databases, and a page for each motif, factor, family and site type."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from comparison import ComparisonError, Motif, OptionError
from comparison.interpret.identity import SiteType, site_types
from comparison.interpret.identity.site_types import patterns_of, site_type_named
from comparison.io import WRITERS
from comparison.library import (
    DEFAULT_ORGANISM,
    ORGANISMS,
    Catalogue,
    Factor,
    classes_in,
    families_in,
    is_sequence,
    organism_named,
)
from comparison.library.genes import gene_names
from motifweb import site_databases
from motifweb.server.throttling import Refused
from motifweb.web.library import LOOK_ALIKE_E_VALUE, KnownMotif, find, in_reading_order, index_of, look_alikes

MOTIFS_A_PAGE = 30
_LEADING_SPECIES = 6
_SITE_TYPES_SHOWN = 12
_STRAY_SHARE = 0.02
_SECTIONS = ("Binding sites", "Other DNA elements", "RNA elements", "Bias of an assay")


@require_safe
def databases(request: HttpRequest) -> HttpResponse:
    """List the databases, and the motifs that fit the search box."""
    catalogue = site_databases.catalogue()
    index = index_of(catalogue)
    text, database, species = (request.GET.get(key, "").strip() for key in ("q", "database", "species"))
    database = database if database in catalogue.databases else ""
    species = species if species in index.species else ""
    found = find(index, text, database=database, species=species)
    context = {
        "catalogue": catalogue,
        "releases": {(each.version, each.citation): each for each in catalogue.databases.values()}.values(),
        "text": text,
        "is_sequence": len(text) > 3 and is_sequence(text),
        "chosen": {"database": database, "species": species},
        "species": {
            "Most motifs": index.species[:_LEADING_SPECIES],
            "Others": sorted(index.species[_LEADING_SPECIES:]),
        },
        "found": found,
    }
    return _page(request, "databases", found.motifs, context)


@require_safe
def motif(request: HttpRequest, id: str) -> HttpResponse:
    """Show a known motif, with its look-alikes and its factor's other motifs."""
    catalogue = site_databases.catalogue()
    known = KnownMotif.with_id(id, request.GET.get("database", ""), catalogue)
    if known is None:
        return missing(request, "motif", id)
    is_flipped = "flip" in request.GET and known.motif.alphabet.is_double_stranded
    drawn = known.motif.reverse_complement() if is_flipped else known.motif
    matrix = drawn.probabilities if drawn.counts is None else drawn.counts
    context: dict[str, Any] = {
        "known": known,
        "asked_id": id if id.casefold() != known.motif.id.casefold() else "",
        "look_alike_e_value": LOOK_ALIKE_E_VALUE,
        "drawn": drawn,
        "is_flipped": is_flipped,
        "matrix": [
            (
                letter,
                [(_cell(value), value == most) for value, most in zip(row, matrix.max(axis=1), strict=True)],
            )
            for letter, row in zip(drawn.alphabet.letters, matrix.T.tolist(), strict=True)
        ],
    }
    try:
        context["look_alikes"], context["searched"] = look_alikes(known)
    except (Refused, ComparisonError) as error:
        context["no_look_alikes"] = str(error)
    others = dict.fromkeys(
        each for factor in known.factors for each in factor.motifs if each is not known.motif
    )
    return _page(request, "motif", [KnownMotif(each, catalogue) for each in others], context, [known])


@require_safe
def factor(request: HttpRequest, name: str) -> HttpResponse:
    """Show the factor with this key, symbol or alias. `database` picks among organisms with one symbol."""
    catalogue = site_databases.catalogue()
    meant = [naming.factor for naming in catalogue.factor_index.named(name)]
    chosen = _factor_in(request.GET.get("database", ""), name, meant, catalogue)
    chosen = chosen or catalogue.factors.get(name) or next(iter(meant), None)
    if chosen is None:
        return missing(request, "factor", name)
    if chosen.key != name:
        return redirect("factor", chosen.key)
    motifs = [KnownMotif(each, catalogue) for each in chosen.motifs]
    own = [known for known in motifs if known.factors == [chosen]] or motifs
    context = {
        "factor": chosen,
        "classes": classes_in(chosen.tf_class),
        "names": gene_names().get((chosen.symbol, chosen.group)),
        "species": list(dict.fromkeys(name for known in own for name in known.evidence.species)),
        "site_types": _site_types_among(motifs),
        "namesakes": [
            each for each in catalogue.factors.values() if each.symbol == chosen.symbol and each is not chosen
        ],
        "best": motifs[0],
        "second": next((known for known in own if known.database != motifs[0].database), None),
    }
    return _page(request, "factor", motifs, context)


@require_safe
def family(request: HttpRequest, name: str) -> HttpResponse:
    """Show a family or a structural class, named in any of JASPAR's spellings."""
    families = index_of(site_databases.catalogue()).families
    found = next(
        (families[each] for each in (name, *families_in(name), *classes_in(name)) if each in families), None
    )
    if found is None:
        return missing(request, "family", name)
    if found.name != name:
        return redirect("family", found.name)
    if found.is_class:
        related = {factor.family for factor in found.factors}
    else:
        related = {each for factor in found.factors for each in classes_in(factor.tf_class)}
    context = {
        "family": found,
        "related": sorted(related - {"", name}, key=str.casefold),
        "site_types": _site_types_among(found.members),
    }
    members = sorted(found.members, key=_best_known_first)
    return _page(request, "family", members, context)


@require_safe
def site_type(request: HttpRequest, slug: str) -> HttpResponse:
    """Show a site type or an element. An earlier release's slug leads to the type that took it in."""
    found = site_type_named(slug)
    if found is None:
        return missing(request, "site type", slug)
    if found.slug != slug:
        return redirect("site-type", found.slug)
    members = index_of(site_databases.catalogue()).members(found)
    factors = in_reading_order({each for known in members for each in known.factors})
    binders = [each for each in factors if each.symbol in found.binders or not found.members]
    context = {
        "site_type": found,
        "typical": min(members, key=_is_of_other_species) if found.members else None,
        "pattern": next(iter(patterns_of(found)), None),
        "organisms": [each for each in ORGANISMS.values() if each.name in found.organisms],
        "binders": binders if found.members else [],
        "binder_symbols": sorted(found.binders, key=str.casefold),
        "borrowers": [each for each in factors if each not in binders],
        "families": sorted({each.family for each in binders or factors} - {""}),
        "parts": [site_types()[part] for part in found.parts],
    }
    return _page(request, "site_type", members, context)


@require_safe
def named_site_types(request: HttpRequest) -> HttpResponse:
    """Show the named site types and the elements of one organism, each with a logo."""
    try:
        organism, error = organism_named(request.GET.get("organism") or DEFAULT_ORGANISM), ""
    except OptionError as unknown:
        organism, error = DEFAULT_ORGANISM, str(unknown)
    index = index_of(site_databases.catalogue())
    sections: dict[str, list[tuple[SiteType, Motif]]] = {}
    for each in sorted(site_types().values(), key=lambda each: _SECTIONS.index(_section_of(each))):
        if each.is_named and organism.name in each.organisms:
            members = index.members(each) if each.members else []
            own = (k.motif for k in members if any(factor.group == organism.name for factor in k.factors))
            sections.setdefault(_section_of(each), []).append((each, next(own, None) or patterns_of(each)[0]))
    context = {
        "page": "databases",
        "organism": organism,
        "organisms": ORGANISMS.values(),
        "sections": sections,
        "error": error,
    }
    return render(request, "library/site_types.html", context, status=404 if error else 200)


def _section_of(site_type: SiteType) -> str:
    if site_type.is_artefact:
        return _SECTIONS[3]
    return _SECTIONS[2 if site_type.molecule != "dna" else 1 if site_type.is_element else 0]


def missing(request: HttpRequest, what: str, name: str) -> HttpResponse:
    """Say that something is not here, and offer a search. A stored result may link to a removed database."""
    context = {"page": "databases", "what": what, "name": name}
    return render(request, "library/missing.html", context, status=404)


def _factor_in(database: str, symbol: str, meant: list[Factor], catalogue: Catalogue) -> Factor | None:
    for each in meant:
        homes = (KnownMotif(motif, catalogue).database.name for motif in each.motifs)
        if database and each.symbol == symbol and database in homes:
            return each
    return None


def _best_known_first(known: KnownMotif) -> tuple[bool, int, bool, str]:
    """Sort motifs by their factor's papers, with a group's model species first and dimers last."""
    papers = known.factors[0].papers if known.factors else 0
    return len(known.factors) > 1, -papers, _is_of_other_species(known), known.motif.display_name.casefold()


def _is_of_other_species(known: KnownMotif) -> bool:
    return not all(factor.is_of_model_species for factor in known.factors)


def _site_types_among(motifs: Sequence[KnownMotif]) -> list[SiteType]:
    """List the motifs' site types, the commonest first, without those that only a stray motif has."""
    counts = Counter(known.site_type.slug for known in motifs if known.site_type)
    least = _STRAY_SHARE * counts.total()
    return [site_types()[slug] for slug, count in counts.most_common(_SITE_TYPES_SHOWN) if count >= least]


def _cell(value: float) -> str:
    return f"{value:.0f}" if value.is_integer() or value >= 100 else f"{value:.2f}"


def _page(
    request: HttpRequest,
    name: str,
    motifs: Sequence[KnownMotif],
    context: dict[str, Any],
    also: Sequence[KnownMotif] = (),
) -> HttpResponse:
    """Render a page with `motifs` in its table. It offers the formats that can hold them, or `also`."""
    shown = Paginator(motifs, MOTIFS_A_PAGE).get_page(request.GET.get("page"))
    is_protein = bool(motifs or also) and not any(k.motif.alphabet.is_nucleotide for k in (*also, *motifs))
    writers = {key: writer for key, writer in WRITERS.items() if writer.holds_protein or not is_protein}
    shared = {"page": "databases", "shown": shown, "writers": writers}
    return render(request, f"library/{name}.html", shared | context)
