"""Clustered motifs: the tree with its aligned logos, and the heat map."""

import base64
import io

import numpy as np
from django.utils.safestring import SafeString
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.wording import counted
from motifweb.figures import palette, text
from motifweb.figures.geometry import trees
from motifweb.figures.page.letters import stacks
from motifweb.figures.page.markup import escaped, percent
from motifweb.figures.subjects import Tree

# In pixels.
_COLUMN, _LOGO_HEIGHT = 13, 28

# The most motifs for which a heat map names every row, and for which it writes each cell's value.
_MAX_NAMED, _MAX_WRITTEN = 48, 12
_MAX_LANDMARKS = 24


def tree(tree: Tree) -> SafeString:
    clusters = trees.groups(tree)
    columns = trees.logo_columns(clusters)
    items = "".join(
        f'<li><span class="fig-number" aria-hidden="true">{group.number}</span>'
        f'<ul aria-label="Cluster {group.number}">'
        f"{''.join(_leaf(leaf, columns) for leaf in group.leaves)}</ul></li>"
        for group in clusters
    )
    ticks = "".join(_tick(value) for value in (0, 0.25, 1))
    return SafeString(
        '<div class="fig fig-tree"><div class="fig-tree-head" aria-hidden="true">'
        f'<svg height="36" width="100%"><text class="fig-title" y="11">Mean Jaccard similarity</text>{ticks}'
        '<line class="fig-axis" x2="100%" y1="36" y2="36"/></svg>'
        f'<span class="fig-tree-key">Cluster</span></div>'
        f'<div class="fig-tree-body">{_dendrogram(tree)}<ol>{items}</ol></div>'
        f'<p class="fig-note">{text.tree_key(tree.cutoff)} {"" if columns else trees.NO_LOGOS}</p></div>'
    )


def heat_map(tree: Tree) -> SafeString:
    """An image with a pixel for each pair, so that its weight hardly grows with the number of motifs."""
    clusters, similarity = trees.groups(tree), trees.ordered_similarity(tree)
    count = len(similarity)
    boxes = "".join(f"M{start} {start}H{stop}V{stop}H{start}z" for start, stop in trees.boxes(clusters))
    description = (
        f"Heat map of the Jaccard similarity of {counted(count, 'motif')}, "
        f"in {counted(len(clusters), 'cluster')}"
    )
    if count <= _MAX_NAMED:
        names = [escaped(tree.labels[motif], 60) for motif in tree.order]
        items = "".join(f'<li title="{name}"><span>{name}</span></li>' for name in names)
        side = f'<ol class="fig-heat-rows">{items}</ol>'
        side += f'<ol class="fig-heat-columns" aria-hidden="true">{items}</ol>'
    else:
        side = _landmarks(clusters)
    return SafeString(
        f'<div class="fig fig-heat{" fig-heat-few" if count <= 5 else ""}">{side}<div class="fig-heat-map">'
        f'<img src="{_png(trees.heat_levels(similarity))}" alt="{description}">'
        f'<svg viewBox="0 0 {count} {count}" preserveAspectRatio="none" aria-hidden="true">'
        f'<path d="{boxes}"/></svg>'
        f"{_values(similarity) if count <= _MAX_WRITTEN else ''}</div>{_colour_scale()}"
        f'<p class="fig-note">{text.heat_map_key(count <= _MAX_NAMED)}</p></div>'
    )


def _tick(similarity: float) -> str:
    x = percent(float(trees.shade(similarity)))
    return (
        f'<line class="fig-axis" x1="{x}" x2="{x}" y1="32" y2="36"/>'
        f'<text x="{x}" y="28" text-anchor="middle">{similarity:g}</text>'
    )


def _dendrogram(tree: Tree) -> str:
    forks = {True: "", False: ""}
    for ((x0, y0), (x, _), (_, y1), (x1, _)), within in trees.branches(tree):
        forks[within] += f"M{x0:.3g} {y0:.5g}H{x:.3g}V{y1:.5g}H{x1:.3g}"
    count = len(tree.order)
    return (
        f'<svg class="fig-branches" viewBox="0 0 1 {count}" preserveAspectRatio="none" role="img" '
        f'aria-label="Tree of {counted(count, "motif")}, in the order of the list that follows">'
        f'<path d="{forks[False]}"/><path class="fig-within" d="{forks[True]}"/></svg>'
    )


def _leaf(leaf: trees.Leaf, columns: int) -> str:
    row, height = leaf.row, 2 * _LOGO_HEIGHT
    name, tag = escaped(row.label, 80), "b" if leaf.is_representative else "span"
    mark = f'<abbr title="{text.REVERSED}">rc</abbr>' if row.is_reversed else ""
    role = "representative " if leaf.is_representative else ""
    logo = (
        f'<svg class="fig-logo" width="{_COLUMN * columns}" height="{_LOGO_HEIGHT}" '
        f'viewBox="0 0 {columns} {height}" '
        f'preserveAspectRatio="none" role="img" aria-label="Logo of {role}{text.spelled(row.motif)}">'
        f"{stacks(row, height, height, 2)}</svg>"
        if columns
        else ""
    )
    hover = f' title="{name}"' if len(name) > 16 else ""
    return f"<li><p><{tag}{hover}>{name}</{tag}>{mark}</p>{logo}</li>"


def _landmarks(clusters: list[trees.Group]) -> str:
    names = "".join(
        f'<svg y="{percent(y / clusters[-1].stop)}" overflow="visible">'
        f'<line class="fig-axis" x1="97%" x2="100%"/>'
        f'<text x="94%" y="4" text-anchor="end">{escaped(name, 14)}</text></svg>'
        for y, name in trees.landmarks(clusters, _MAX_LANDMARKS)
    )
    return f'<div class="fig-heat-landmarks"><svg aria-hidden="true">{names}</svg></div>'


def _values(similarity: Floats) -> str:
    cells = "".join(
        "<div>"
        + "".join(
            f'<span><i class="fig-on-{"dark" if palette.is_dark(level) else "light"}">{value:.2f}</i></span>'
            for value, level in zip(values, trees.heat_levels(values), strict=True)
        )
        + "</div>"
        for values in similarity
    )
    return f'<div class="fig-heat-values" aria-hidden="true">{cells}</div>'


def _colour_scale() -> str:
    ramp = _png(np.arange(256, dtype=np.uint8)[None, :])
    ticks = "".join(_tick(value) for value in trees.SIMILARITY_TICKS)
    return (
        '<div class="fig-heat-scale" aria-hidden="true"><svg height="36" width="100%">'
        f'<text class="fig-title" y="11">Jaccard similarity</text>{ticks}</svg>'
        f'<img src="{ramp}" alt=""></div>'
    )


def _png(levels: NDArray[np.uint8]) -> str:
    from PIL import Image  # Most pages have no heat map.

    image, file = Image.fromarray(levels), io.BytesIO()
    image.putpalette(palette.heat_colours().tobytes())
    image.save(file, "png")
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
