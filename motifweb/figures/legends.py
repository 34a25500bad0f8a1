"""The sentences that explain each figure, for a caption or the methods text. A figure holds none itself."""

from collections.abc import Sequence

from comparison.wording import some_of
from motifweb.figures import subjects, text
from motifweb.figures.geometry import trees

_MEASURES = {"jaccard": "Jaccard similarity", "logo": "logo similarity"}


def tree(tree: subjects.Tree) -> str:
    """What the bands, bold names and "rc" of a cluster tree mean."""
    no_logos = " These motifs have too many columns in all for their logos to be drawn."
    return (
        f"Branches join at the mean {_MEASURES[tree.measure]} of their motifs. "
        f"Within a numbered cluster every pair reaches at least {tree.cutoff:g}. "
        f"Its representative is in bold; rc marks a {text.REVERSED}."
    ) + ("" if trees.has_logos(tree) else no_logos)


def heat_map(tree: subjects.Tree) -> str:
    """The order and the boxes of a heat map."""
    clusters = trees.bands(tree)
    all_boxed = len(trees.boxes(clusters)) == sum(len(band.leaves) > 1 for band in clusters)
    return (
        f"Each cell is the {_MEASURES[tree.measure]} of two motifs. Rows and columns follow the order of the "
        f"tree. Boxes outline {'clusters of two or more' if all_boxed else 'the larger clusters'}."
    )


def curves(curves: Sequence[subjects.Curve]) -> str:
    """Explain the moved points and hollow marks of Jaccard curves, or give nothing if there are none."""
    moved = [curve for curve in curves if curve.is_moved]
    which = "" if len(moved) == len(curves) else f" for {some_of([text.plain(c.label, 40) for c in moved])}"
    sentences = {
        "A consensus string, or a matrix with many equal numbers, can reach only some P values, so both "
        f"motifs are compared at those P values{which}.": bool(moved),
        "A hollow mark means that one of the two motifs cannot reach this P value, which lowers the "
        "similarity.": any(not all(curve.reachable) for curve in curves),
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def summary() -> str:
    """How to read the summary figure of a run."""
    return (
        "Each row shows a motif's logo above that of the best known motif, with their columns lined up. "
        f"Columns of the known motif that overhang are pale, and rc marks a {text.REVERSED}. "
        "Bars mark the parts of a composite site or the span of a repeat. "
        "Under a motif's name are the finder's figure and the number of motifs in its group; "
        "under its identity is the confidence."
    )
