"""Clustered motifs: the tree with its aligned logos, and the heat map."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import ListedColormap

from comparison.alphabet import Floats
from motifweb.figures import palette, text
from motifweb.figures.export import fonts
from motifweb.figures.export.letters import draw_logos
from motifweb.figures.export.sheet import LINE_HEIGHT, MARGIN, SMALL_TEXT, Format, Sheet, new_sheet
from motifweb.figures.geometry import trees
from motifweb.figures.subjects import Tree

# In points.
_TREE_TOP, _BRANCHES, _ROW, _LOGO, _COLUMN = 36, 110, 22, 18, 9
_WIDEST_NAME, _WIDEST_LOGOS, _NUMBER, _STRAND = 120, 450, 20, 14
_WIDEST_CELL, _WIDEST_MAP, _SCALE = 24, 380, 44

# The most motifs for which a heat map names every row, and for which it writes each cell's value.
_MAX_NAMED, _MAX_WRITTEN = 54, 18


def tree(tree: Tree, format: Format) -> bytes:
    clusters = trees.groups(tree)
    leaves = [leaf for group in clusters for leaf in group.leaves]
    columns, height = trees.logo_columns(clusters), _ROW * len(leaves)
    with new_sheet(format) as sheet:
        names = [sheet.name(leaf.row.label, _WIDEST_NAME, SMALL_TEXT, bold=True) for leaf in leaves]
        names_left = MARGIN + _BRANCHES + 5
        logos_left = (
            names_left + max(fonts.width(name, SMALL_TEXT, bold=True) for name in names) + _STRAND + 4
        )
        logos_width = min(_COLUMN * columns, _WIDEST_LOGOS)
        width = logos_left + logos_width + _NUMBER + MARGIN
        notes = sheet.paragraph(
            f"{text.tree_key(tree.cutoff)} {'' if columns else trees.NO_LOGOS}", width - 16
        )
        sheet.resize(width, _TREE_TOP + height + LINE_HEIGHT * len(notes) + 2 * MARGIN)
        _bands(sheet.axes(names_left - 3, _TREE_TOP, width - names_left - MARGIN + 3, height), clusters)
        _dendrogram(sheet.axes(MARGIN, _TREE_TOP, _BRANCHES, height), tree)
        for place, (leaf, name) in enumerate(zip(leaves, names, strict=True)):
            _name(sheet, leaf, name, names_left, _TREE_TOP + _ROW * (place + 0.5) + 2.5)
        if columns:
            draw_logos(
                sheet,
                [
                    (leaf.row, logos_left, _TREE_TOP + _ROW * place - 2, logos_width / columns, _LOGO)
                    for place, leaf in enumerate(leaves, 1)
                ],
            )
        sheet.footnote(notes)
        return sheet.content()


def heat_map(tree: Tree, format: Format) -> bytes:
    clusters, similarity = trees.groups(tree), trees.ordered_similarity(tree)
    count = len(similarity)
    side, all_named = min(_WIDEST_MAP, max(_WIDEST_CELL * count, 96)), count <= _MAX_NAMED
    every = [(place + 0.5, tree.labels[motif]) for place, motif in enumerate(tree.order)]
    places, labels = zip(*(every if all_named else trees.landmarks(clusters, _MAX_NAMED - 10)), strict=True)
    size = min(SMALL_TEXT, 0.9 * side / count) if all_named else SMALL_TEXT
    with new_sheet(format) as sheet:
        names = [sheet.name(label, 85, size) for label in labels]
        gutter = MARGIN + max(fonts.width(name, size) for name in names) + 5
        width = gutter + side + _SCALE + MARGIN
        notes = sheet.paragraph(text.heat_map_key(all_named), width - 2 * MARGIN)
        sheet.resize(width, MARGIN + side + gutter + LINE_HEIGHT * len(notes) + MARGIN)
        axes = sheet.axes(gutter, MARGIN, side, side)
        _cells(axes, similarity, clusters)
        axes.set_xticks(places, names, rotation=90, size=size, color=palette.INK)
        axes.set_yticks(places, names, size=size, color=palette.INK)
        _colour_scale(sheet.axes(gutter + side + 10, MARGIN, 7, min(side, 130)))
        sheet.footnote(notes)
        return sheet.content()


def _bands(axes: Axes, clusters: list[trees.Group]) -> None:
    bands = [[(0, g.start), (1, g.start), (1, g.stop), (0, g.stop)] for g in clusters[::2]]
    axes.add_collection(PolyCollection(bands, facecolors=palette.BAND, linewidths=0), autolim=False)
    for group in clusters:
        style = {"ha": "right", "va": "center", "size": SMALL_TEXT, "color": palette.MUTED}
        axes.text(0.99, group.start + 0.5, str(group.number), style)
    axes.set(xlim=(0, 1), ylim=(clusters[-1].stop, 0))
    axes.set_axis_off()


def _dendrogram(axes: Axes, tree: Tree) -> None:
    forks = trees.branches(tree)
    for within, colour, weight in ((False, palette.FAINT, 0.6), (True, palette.ACCENT, 1.1)):
        lines = [fork.points for fork in forks if fork.within_cluster == within]
        axes.add_collection(LineCollection(lines, colors=colour, linewidths=weight, clip_on=False))
    axes.set_xticks(trees.shade(trees.SIMILARITY_TICKS), [f"{value:g}" for value in trees.SIMILARITY_TICKS])
    axes.set(xlim=(0, 1), ylim=(len(tree.order), 0), yticks=[], xlabel="Mean Jaccard similarity")
    axes.xaxis.tick_top()
    axes.xaxis.set_label_position("top")
    for side, spine in axes.spines.items():
        spine.set_visible(side == "top")


def _name(sheet: Sheet, leaf: trees.Leaf, name: str, x: float, baseline: float) -> None:
    sheet.write(x, baseline, name, size=SMALL_TEXT, weight="bold" if leaf.is_representative else "normal")
    if leaf.row.is_reversed:
        x += fonts.width(name, SMALL_TEXT, leaf.is_representative) + 4
        sheet.write(x, baseline, "rc", size=SMALL_TEXT - 1, color=palette.MUTED)


def _paint(axes: Axes, levels: np.ndarray, extent: tuple[float, float, float, float]) -> None:
    # Viewers blur a small image as they enlarge it, so it is enlarged here, to the resolution of print.
    colours = ListedColormap(palette.heat_colours() / 255)
    axes.imshow(levels, colours, vmin=0, vmax=255, extent=extent, aspect="auto", interpolation="nearest")
    axes.spines[:].set(visible=True, color=palette.LINE)


def _cells(axes: Axes, similarity: Floats, clusters: list[trees.Group]) -> None:
    count, levels = len(similarity), trees.heat_levels(similarity)
    _paint(axes, levels, (0, count, count, 0))
    boxes = [[(a, a), (b, a), (b, b), (a, b)] for a, b in trees.boxes(clusters)]
    outlines = PolyCollection(boxes, facecolors="none", edgecolors=palette.ALERT, clip_on=False, zorder=3)
    outlines.set_linewidth(0.9 if count <= _MAX_NAMED else 0.4)
    axes.add_collection(outlines, autolim=False)
    if count <= _MAX_WRITTEN:
        for (y, x), value in np.ndenumerate(similarity):
            colour = "white" if palette.is_dark(int(levels[y, x])) else palette.INK
            axes.text(x + 0.5, y + 0.5, f"{value:.2f}", ha="center", va="center", size=6, color=colour)


def _colour_scale(axes: Axes) -> None:
    _paint(axes, np.arange(255, -1, -1)[:, None], (0, 1, 0, 1))
    axes.set_yticks(trees.shade(trees.SIMILARITY_TICKS), [f"{value:g}" for value in trees.SIMILARITY_TICKS])
    axes.set(xticks=[], ylabel="Jaccard similarity")
    axes.yaxis.tick_right()
    axes.yaxis.set_label_position("right")
