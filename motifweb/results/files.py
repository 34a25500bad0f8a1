"""The files that each kind of result offers, by name. A file is made only when it is asked for."""

import json
import re
from collections.abc import Callable, Sequence
from functools import partial
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from comparison import Motif, write_motifs
from comparison.interpret.methods import Methods
from comparison.io.formats.meme_figures import without_comments
from comparison.wording import counted
from motifweb.figures import Alignment, NullPlot, legends
from motifweb.results import tables
from motifweb.results.answers import marks
from motifweb.results.base import Stored
from motifweb.results.clustering import StoredClustering
from motifweb.results.comparison import StoredComparison
from motifweb.results.curves import CURVES_SHOWN
from motifweb.results.evidence import Evidence, e_statement
from motifweb.results.figure_files import Files, figure_files
from motifweb.results.hits import Hit
from motifweb.results.opening import AnyStored
from motifweb.results.run_files import figure_legends, run_files
from motifweb.results.run_filter import RunFilter
from motifweb.results.search import Query, StoredSearch
from motifweb.results.spreadsheet import rows_csv

_ZIPPED_QUERIES, _ZIPPED_MATCHES = 10, CURVES_SHOWN
_FLIPPED = "-flipped"


def of_result(stored: AnyStored, chosen: RunFilter) -> Files:
    """List the files of a whole result. `chosen` says which rows a report's figures show."""
    extras: Callable[[], Files] = dict
    if isinstance(stored, StoredSearch):
        files, extras = _of_search(stored, chosen), partial(_top_figures, stored)
    elif isinstance(stored, StoredComparison):
        files = _of_comparison(stored)
    else:
        files = _of_clustering(stored)
    if stored.result.format_version < 3:
        files |= {name: partial(_as_released, make) for name, make in files.items() if name.endswith(".meme")}
    files["methods.txt"] = partial(_methods, stored)
    return files | {"result.zip": lambda: _archive(_worth_zipping(files | extras()) | _inputs(stored))}


def of_query(query: Query) -> Files:
    """List the files of one query of a search."""
    marked = marks(query.identity) if query.identity else []
    files = figure_files(
        "logo", lambda export, format: export.logo(query.motif, query.id, format, marks=marked)
    )
    if query.motif.alphabet.is_nucleotide:
        files |= figure_files(
            f"logo{_FLIPPED}",
            lambda export, format: export.logo(query.motif, query.id, format, marks=marked, flipped=True),
        )
    if query.identity:
        files |= _answer_figures(Evidence(query, query.identity))
    return files | (_of_curves(query, query.matches[:CURVES_SHOWN]) if query.passed else {})


def of_match(query: Query, hit: Hit) -> Files:
    """List the files of one match."""
    caption = e_statement(hit.p_value, hit.e_value)
    caption += "" if hit.jaccard is None else f", Jaccard similarity {hit.jaccard:.2f}"
    return (
        _alignment_figures(lambda: query.alignment(hit), query.motif, caption)
        | figure_files("null", lambda export, format: export.null_distribution(null_plot(query, hit), format))
        | _of_curves(query, [hit])
    )


def null_plot(query: Query, hit: Hit) -> NullPlot:
    """Describe the null distribution of a match for its figure."""
    explained = query.explanation(hit)
    return NullPlot(explained.scores, explained.probabilities, explained.observed, explained.axis_label)


def safe_name(text: str) -> str:
    """Make text safe as part of a file's name on any system."""
    return re.sub(r"[^\w.-]+", "_", text)[-80:].strip("._-") or "motif"


def _of_search(search: StoredSearch, chosen: RunFilter) -> Files:
    return {
        "matches.csv": partial(tables.matches_csv, search),
        "matches.tsv": partial(tables.matches_tsv, search),
        **(run_files(lambda: search.report, chosen, search.run_count) if search.is_identified else {}),
    }


def _of_curves(query: Query, hits: Sequence[Hit]) -> Files:
    figures = figure_files(
        "jaccard",
        lambda export, format: export.curves([*query.curves(hits).values()], format, title=query.id),
    )
    return figures | {"jaccard.csv": partial(tables.curves_csv, query, hits)}


def _of_comparison(comparison: StoredComparison) -> Files:
    caption = f"Jaccard similarity {comparison.record['jaccard']:.2f}"
    return {
        "comparison.csv": lambda: rows_csv([tables.comparison_row(comparison)]),
        "jaccard.csv": lambda: rows_csv(tables.curve_rows(comparison, comparison.record["curve"])),
        **_alignment_figures(lambda: comparison.alignment, comparison.alignment.query, caption),
        **figure_files("jaccard", lambda export, format: export.curves([comparison.curve], format)),
    }


def _of_clustering(clustering: StoredClustering) -> Files:
    representatives = [group.representative for group in clustering.clusters]
    return {
        "representatives.meme": lambda: write_motifs(representatives, "meme").encode(),
        "merged.meme": lambda: write_motifs(clustering.merged(), "meme").encode(),
        "tree.nwk": lambda: f"{clustering.record['newick'].strip()}\n".encode(),
        "clusters.csv": lambda: rows_csv(clustering.rows()),
        "similarity.csv": partial(tables.similarity_csv, clustering),
        **figure_files("tree", lambda export, format: export.tree(clustering.tree(), format)),
        **figure_files("heatmap", lambda export, format: export.heat_map(clustering.tree(), format)),
    }


def _top_figures(search: StoredSearch) -> Files:
    """List the zip's figures: a lone query's five best alignments, or the best of the first ten queries."""
    alignments = _ZIPPED_MATCHES if search.query_count == 1 else 1
    files: Files = {"README.txt": partial(_contents_note, search)}
    for number in range(1, min(search.query_count, _ZIPPED_QUERIES) + 1):
        query = search.query(number)
        folder = f"figures/{number}-{safe_name(query.id)}"
        files |= {
            f"{folder}/{name}": make
            for name, make in of_query(query).items()
            if search.result.format_version > 2 or not name.startswith("answer")
        }
        for hit in query.matches[:alignments]:
            prefix = f"{folder}/match-{hit.rank}-{safe_name(hit.target.id)}-"
            files |= {
                prefix + name: make for name, make in of_match(query, hit).items() if "alignment" in name
            }
    return (
        files if search.query_count == 1 else {n: make for n, make in files.items() if not n.endswith(".pdf")}
    )


def zip_extent(search: StoredSearch) -> str:
    """Say which of a search's figures its zip holds."""
    if search.query_count == 1:
        best = f"the best {_ZIPPED_MATCHES} matches"
        return f"The zip holds the table of all matches, and the alignments of {best}."
    which = (
        "each motif"
        if search.query_count <= _ZIPPED_QUERIES
        else f"only the first {counted(_ZIPPED_QUERIES, 'motif')}"
    )
    return f"The zip holds the table of all matches, and the logo, curves and best alignment of {which}."


def _contents_note(search: StoredSearch) -> bytes:
    return f"{zip_extent(search)} Any other figure can be downloaded from its page.\n".encode()


def _inputs(stored: Stored) -> Files:
    texts, uploads = stored.inputs()
    contents = {
        f"input/{field}.txt": text.encode(errors="replace") for field, text in texts.items() if text.strip()
    }
    for field, files in uploads.items():
        contents |= {f"input/{field}-{i}-{safe_name(name)}": data for i, (name, data) in enumerate(files, 1)}
    contents["input/options.json"] = json.dumps(stored.options, indent=2, sort_keys=True).encode()
    return {name: partial(bytes, content) for name, content in contents.items()}


def _methods(stored: Stored) -> bytes:
    """Write the methods and then the figures' legends. Format 1 keeps the text that it was given."""
    methods, legend = stored.summary["methods"], []
    if isinstance(stored, StoredSearch) and stored.is_identified:
        legend = figure_legends(stored.run_count)
    elif isinstance(stored, StoredClustering) and stored.result.format_version > 1:
        tree = stored.tree()
        legend = [f"Tree: {legends.tree(tree)}", f"Heat map: {legends.heat_map(tree)}"]
    return str(Methods(methods["text"], (*methods["references"], *legend))).encode()


def _as_released(make: Callable[[], bytes]) -> bytes:
    """Make a MEME file without the finder's figures, as results before format 3 gave it."""
    return without_comments(make().decode()).encode()


def _worth_zipping(files: Files) -> Files:
    """Leave out PNG and flipped figures, which would multiply the wait for a zip."""
    return {
        name: make for name, make in files.items() if not name.endswith(".png") and f"{_FLIPPED}." not in name
    }


def _archive(files: Files) -> bytes:
    content = BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for name, make in files.items():
            archive.writestr(name, make())
    return content.getvalue()


def _answer_figures(evidence: Evidence) -> Files:
    """Offer the query's logo above the known motifs of its answer, on either strand."""

    def draw(pairs: list[Alignment], export: Any, format: str) -> bytes:
        return export.alignment(pairs[0], format, marks=evidence.marks, more=pairs[1:])

    pairs = evidence.alignments
    files = figure_files("answer", partial(draw, pairs)) if pairs else {}
    if pairs and evidence.query.motif.alphabet.is_nucleotide:
        files |= figure_files(f"answer{_FLIPPED}", partial(draw, [pair.flipped() for pair in pairs]))
    return files


def _alignment_figures(make: Callable[[], Alignment], query: Motif, caption: str) -> Files:
    files = figure_files(
        "alignment", lambda export, format: export.alignment(make(), format, caption=caption)
    )
    if query.alphabet.is_nucleotide:
        files |= figure_files(
            f"alignment{_FLIPPED}",
            lambda export, format: export.alignment(make().flipped(), format, caption=caption),
        )
    return files
