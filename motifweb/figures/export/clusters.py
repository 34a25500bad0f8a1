"""Clustered motifs: the tree with its aligned logos, and the heat map.

Neither is ever wider than a journal's page. Rows narrow until their names would be too small to read, and
from there the sheet grows taller than the page, so that every motif is always named.
"""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from comparison.alphabet import Floats
from motifweb.figures import palette
from motifweb.figures.export import fonts
from motifweb.figures.export.letters import Logo, draw_logos
from motifweb.figures.export.sheet import (
    MARGIN,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    SMALL_TEXT,
    Format,
    new_sheet,
)
from motifweb.figures.geometry import trees
from motifweb.figures.subjects import Tree

# In points.
_TREE_TOP, _BRANCHES, _TALLEST_ROW, _LOWEST_ROW = 32, 90, 22, 7
_WIDEST_NAME, _WIDEST_CLUSTER_NAME, _NUMBER, _STRAND, _GUTTER = 105, 130, 17, 10, 5
_WIDEST_COLUMN, _NARROWEST_COLUMN = 9, 5.5
_WIDEST_CELL, _LOWEST_CELL, _LEAST_MAP, _WIDEST_ROW_NAME, _SCALE = 24, 5.3, 96, 85, 44
_SMALLEST_TEXT = 5

# The most motifs for which a heat map writes each cell's value.
_MAX_WRITTEN = 18


def tree(tree: Tree, format: Format) -> bytes:
    """Draw the dendrogram with names and aligned logos. Up to 91 motifs fit one page."""
    bands, count = trees.bands(tree), len(tree.order)
    pitch = min(max((PAGE_HEIGHT - _TREE_TOP - MARGIN) / count, _LOWEST_ROW), _TALLEST_ROW)
    size, logo = min(SMALL_TEXT, 0.75 * pitch), 0.86 * pitch
    column = min(max(logo / 2, _NARROWEST_COLUMN), _WIDEST_COLUMN)
    with new_sheet(format) as sheet:
        leaves = [leaf for band in bands for leaf in band.leaves]
        names = [sheet.name(leaf.row.label, _WIDEST_NAME, size, leaf.is_representative) for leaf in leaves]
        titles = [sheet.name(band.name, _WIDEST_CLUSTER_NAME, size) for band in bands]
        names_left = MARGIN + _BRANCHES + _GUTTER
        logos_left = (
            names_left
            + _STRAND
            + _GUTTER
            + max(
                fonts.width(name, size, leaf.is_representative)
                for name, leaf in zip(names, leaves, strict=True)
            )
        )
        key_width = _GUTTER + _NUMBER + max(fonts.width(title, size) for title in titles) + _GUTTER
        wanted = column * max(band.columns for band in bands) if trees.has_logos(tree) else 0
        room = min(wanted, PAGE_WIDTH - MARGIN - key_width - logos_left)
        key_left = logos_left + room + _GUTTER
        sheet.resize(logos_left + room + key_width + MARGIN, _TREE_TOP + pitch * count + MARGIN)
        _stripes(
            sheet.axes(names_left - 3, _TREE_TOP, sheet.width - names_left - MARGIN + 3, pitch * count), bands
        )
        _dendrogram(sheet.axes(MARGIN, _TREE_TOP, _BRANCHES, pitch * count), tree)
        sheet.write(key_left - 3, _TREE_TOP - 4.5, "Cluster", size=SMALL_TEXT)
        baselines = _TREE_TOP + pitch * (np.arange(count) + 0.5) + 0.36 * size
        for leaf, name, baseline in zip(leaves, names, baselines, strict=True):
            sheet.write_name(names_left, baseline, name, size, leaf.is_representative, leaf.row.is_reversed)
        logos: list[Logo] = []
        for band, title in zip(bands, titles, strict=True):
            baseline = baselines[band.start]
            sheet.write(
                key_left + _NUMBER - 4, baseline, str(band.number), size=size, ha="right", color=palette.MUTED
            )
            sheet.write(key_left + _NUMBER, baseline, title, size=size)
            logos += [
                (
                    leaf.row,
                    logos_left,
                    _TREE_TOP + pitch * (place + 0.5) + logo / 2,
                    min(column, room / band.columns),
                    logo,
                )
                for place, leaf in enumerate(band.leaves, band.start)
            ]
        draw_logos(sheet, logos if room else [])
        return sheet.content()


def heat_map(tree: Tree, format: Format) -> bytes:
    """Draw the similarities as a heat map.

    Up to 125 motifs fit one page. Columns are named too while the map can stay square.
    """
    similarity, scale, count = trees.ordered_similarity(tree), trees.scale(tree), len(tree.order)
    least_side = PAGE_WIDTH - 2 * MARGIN - _WIDEST_ROW_NAME - _GUTTER - _SCALE
    size = min(max(0.9 * least_side / count, _SMALLEST_TEXT), SMALL_TEXT)
    with new_sheet(format) as sheet:
        names = [sheet.name(tree.labels[motif], _WIDEST_ROW_NAME, size) for motif in tree.order]
        gutter = MARGIN + max(fonts.width(name, size) for name in names) + _GUTTER
        width = min(max(_WIDEST_CELL * count, _LEAST_MAP), PAGE_WIDTH - gutter - _SCALE - MARGIN)
        height = max(width, _LOWEST_CELL * count)
        is_square = height == width
        sheet.resize(gutter + width + _SCALE + MARGIN, MARGIN + height + (gutter if is_square else MARGIN))
        _cells(sheet.axes(gutter, MARGIN, width, height), similarity, tree)
        for place, name in enumerate(names):
            middle = height * (place + 0.5) / count + 0.36 * size
            sheet.write(gutter - 3, MARGIN + middle, name, size=size, ha="right")
            if is_square:
                turned = {"rotation": 90, "rotation_mode": "anchor"}
                sheet.write(gutter + middle, MARGIN + height + 3, name, size=size, ha="right", **turned)
        _colour_scale(sheet.axes(gutter + width + 10, MARGIN, 7, min(height, 130)), scale)
        return sheet.content()


def _stripes(axes: Axes, bands: list[trees.Band]) -> None:
    stripes = [[(0, band.start), (1, band.start), (1, band.stop), (0, band.stop)] for band in bands[::2]]
    axes.add_collection(PolyCollection(stripes, facecolors=palette.BAND, linewidths=0), autolim=False)
    axes.set(xlim=(0, 1), ylim=(bands[-1].stop, 0))
    axes.set_axis_off()


def _dendrogram(axes: Axes, tree: Tree) -> None:
    forks, scale = trees.branches(tree), trees.scale(tree)
    for within, colour, weight in ((False, palette.FAINT, 0.6), (True, palette.ACCENT, 1.1)):
        lines = [fork.points for fork in forks if fork.within_cluster == within]
        axes.add_collection(LineCollection(lines, colors=colour, linewidths=weight, clip_on=False))
    axes.set_xticks(scale.place(scale.ticks), [f"{value:g}" for value in scale.ticks])
    axes.set(xlim=(0, 1), ylim=(len(tree.order), 0), yticks=[])
    axes.set_xlabel(scale.title, size=SMALL_TEXT)
    axes.xaxis.tick_top()
    axes.xaxis.set_label_position("top")
    for side, spine in axes.spines.items():
        spine.set_visible(side == "top")


def _paint(axes: Axes, levels: np.ndarray, extent: tuple[float, float, float, float]) -> None:
    """Draw the cells as one image at print resolution, since viewers blur a small image.

    `imshow` would take over a gigabyte to enlarge 500 rows.
    """
    left, right, bottom, top = extent
    xs, ys = np.linspace(left, right, levels.shape[1] + 1), np.linspace(top, bottom, len(levels) + 1)
    axes.pcolormesh(xs, ys, palette.heat_colours()[levels], rasterized=True, antialiased=False)
    axes.set(xlim=(left, right), ylim=(bottom, top))
    axes.spines[:].set(visible=True, color=palette.LINE)
    axes.set(xticks=[], yticks=[])


def _cells(axes: Axes, similarity: Floats, tree: Tree) -> None:
    count, levels = len(similarity), trees.scale(tree).heat_levels(similarity)
    _paint(axes, levels, (0, count, count, 0))
    boxes = [[(a, a), (b, a), (b, b), (a, b)] for a, b in trees.boxes(trees.bands(tree))]
    outlines = PolyCollection(boxes, facecolors="none", edgecolors=palette.ALERT, clip_on=False, zorder=3)
    outlines.set_linewidth(0.9 if count <= _MAX_WRITTEN else 0.6)
    axes.add_collection(outlines, autolim=False)
    if count <= _MAX_WRITTEN:
        for (y, x), value in np.ndenumerate(similarity):
            colour = "white" if palette.is_dark(int(levels[y, x])) else palette.INK
            axes.text(x + 0.5, y + 0.5, f"{value:.2f}", ha="center", va="center", size=6, color=colour)


def _colour_scale(axes: Axes, scale: trees.Scale) -> None:
    _paint(axes, np.arange(255, -1, -1)[:, None], (0, 1, 0, 1))
    axes.set_yticks(scale.place(scale.ticks), [f"{value:g}" for value in scale.ticks])
    axes.set_ylabel(scale.title, size=SMALL_TEXT)
    axes.yaxis.tick_right()
    axes.yaxis.set_label_position("right")
