"""Clustered motifs: the tree with its aligned logos, and the heat map."""

import base64
import io

import numpy as np
from django.utils.safestring import SafeString
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.wording import counted
from motifweb.figures import palette
from motifweb.figures.geometry import trees
from motifweb.figures.page.markup import escaped, percent
from motifweb.figures.page.stacks import line_logo, strand_tag
from motifweb.figures.subjects import Tree

# The most motifs for which a heat map names its columns as well as its rows, and writes each cell's value.
_MAX_NAMED_COLUMNS, _MAX_WRITTEN = 48, 12


def tree(tree: Tree) -> SafeString:
    """Draw the dendrogram beside a list of clusters, each a list of its members with aligned logos."""
    scale, has_logos = trees.scale(tree), trees.has_logos(tree)
    items = "".join(_band(band, band.columns if has_logos else 0) for band in trees.bands(tree))
    ticks = "".join(_tick(scale, value) for value in scale.ticks[::2])
    return SafeString(
        f'<div class="fig fig-tree{" fig-named" if any(tree.cluster_names) else ""}">'
        '<div class="fig-tree-head" aria-hidden="true">'
        f'<svg height="36" width="100%"><text class="fig-title" y="11">{scale.title}</text>{ticks}'
        '<line class="fig-axis" x2="100%" y1="36" y2="36"/></svg>'
        '<span class="fig-tree-key">Cluster</span></div>'
        f'<div class="fig-tree-body">{_dendrogram(tree)}<ol>{items}</ol></div></div>'
    )


def heat_map(tree: Tree) -> SafeString:
    """Draw the similarities as an image with a pixel for each pair, which stays small for many motifs."""
    clusters, similarity, scale = trees.bands(tree), trees.ordered_similarity(tree), trees.scale(tree)
    count = len(similarity)
    boxes = "".join(f"M{start} {start}H{stop}V{stop}H{start}z" for start, stop in trees.boxes(clusters))
    description = (
        f"{scale.title} of {counted(count, 'motif')}, in {counted(len(clusters), 'cluster')}, as a heat map"
    )
    names = [escaped(tree.labels[motif], 60) for motif in tree.order]
    items = "".join(f'<li title="{name}"><span>{name}</span></li>' for name in names)
    many = count > _MAX_NAMED_COLUMNS
    columns = "" if many else f'<ol class="fig-heat-columns" aria-hidden="true">{items}</ol>'
    return SafeString(
        f'<div class="fig fig-heat{" fig-heat-many" if many else " fig-heat-few" if count <= 5 else ""}">'
        f'<ol class="fig-heat-rows">{items}</ol>{columns}<div class="fig-heat-map">'
        f'<img src="{_png(scale.heat_levels(similarity))}" alt="{description}">'
        f'<svg viewBox="0 0 {count} {count}" preserveAspectRatio="none" aria-hidden="true">'
        f'<path d="{boxes}"/></svg>'
        f"{_values(similarity, scale) if count <= _MAX_WRITTEN else ''}</div>{_colour_scale(scale)}</div>"
    )


def _tick(scale: trees.Scale, similarity: float) -> str:
    x = percent(float(scale.place(similarity)))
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


def _band(band: trees.Band, columns: int) -> str:
    name = escaped(band.name, 80)
    title = f'<b title="{name}">{name}</b> ' if name else ""
    return (
        f'<li><span class="fig-number" aria-hidden="true">{title}{band.number}</span>'
        f'<ul aria-label="Cluster {band.number}{title and ": "}{name}">'
        f"{''.join(_leaf(leaf, columns) for leaf in band.leaves)}</ul></li>"
    )


def _leaf(leaf: trees.Leaf, columns: int) -> str:
    name, tag = escaped(leaf.row.label, 80), "b" if leaf.is_representative else "span"
    logo = (
        line_logo(leaf.row, columns, "representative " if leaf.is_representative else "") if columns else ""
    )
    hover = f' title="{name}"' if len(name) > 16 else ""
    return f"<li><p><{tag}{hover}>{name}</{tag}>{strand_tag(leaf.row)}</p>{logo}</li>"


def _values(similarity: Floats, scale: trees.Scale) -> str:
    cells = "".join(
        "<div>"
        + "".join(
            f'<span><i class="fig-on-{"dark" if palette.is_dark(level) else "light"}">{value:.2f}</i></span>'
            for value, level in zip(values, scale.heat_levels(values), strict=True)
        )
        + "</div>"
        for values in similarity
    )
    return f'<div class="fig-heat-values" aria-hidden="true">{cells}</div>'


def _colour_scale(scale: trees.Scale) -> str:
    ramp = _png(np.arange(256, dtype=np.uint8)[None, :])
    ticks = "".join(_tick(scale, value) for value in scale.ticks)
    return (
        '<div class="fig-heat-scale" aria-hidden="true"><svg height="36" width="100%">'
        f'<text class="fig-title" y="11">{scale.title}</text>{ticks}</svg>'
        f'<img src="{ramp}" alt=""></div>'
    )


def _png(levels: NDArray[np.uint8]) -> str:
    from PIL import Image  # Most pages have no heat map.

    image, file = Image.fromarray(levels), io.BytesIO()
    image.putpalette(palette.heat_colours().tobytes())
    image.save(file, "png")
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
