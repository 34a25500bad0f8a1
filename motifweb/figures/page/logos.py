"""One logo or an aligned pair: small for a table, medium with names, or large with axes."""

import html
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from django.utils.safestring import SafeString

from comparison.motif import Motif
from comparison.wording import counted
from motifweb.figures import palette, text
from motifweb.figures.geometry.logos import Frame, PlacedMotif, aligned, single
from motifweb.figures.page.letters import stacks, strand
from motifweb.figures.page.markup import cells, escaped
from motifweb.figures.subjects import Alignment, Mark

Size = Literal["small", "medium", "large"]

# In pixels.
_SMALL_COLUMN, _SMALL_HEIGHT, _SMALL_GAP = 14, 41, 3
_MEDIUM_COLUMN, _MEDIUM_HEIGHT = 26, 56
_LARGE_COLUMN, _LARGE_HEIGHT = 42, 112
_SQUEEZED_COLUMN, _SCROLLING_COLUMN = 8, 13
_SCORES_HEIGHT = 40
_ROOM_ON_A_PHONE, _ROOM_ANYWHERE = 280, 200


def logo(
    motif: Motif,
    label: str,
    *,
    kept: tuple[int, int] | None = None,
    marks: Sequence[Mark] = (),
    size: Size = "small",
) -> SafeString:
    """Draw one logo. `kept` is the (start, stop) of the columns that trimming keeps; others are dimmed."""
    return _draw(single(motif, label, kept, marks), size)


def alignment(
    alignment: Alignment, *more: Alignment, marks: Sequence[Mark] = (), size: Size = "small"
) -> SafeString:
    """Draw a query above its target, and above the targets of any `more` alignments of that query.

    `marks` count the columns of the query as the user gave it, also when the alignment is flipped.
    """
    return _draw(aligned(alignment, marks, more), size)


def _draw(frame: Frame, size: Size) -> SafeString:
    return SafeString({"small": _small, "medium": _medium, "large": _large}[size](frame))


def _description(rows: tuple[PlacedMotif, ...], spellings: list[str], overlap: range, flipped: bool) -> str:
    parts = []
    for row, consensus in zip(rows, spellings, strict=True):
        letters = row.motif.alphabet.letters
        shown = consensus[::-1].translate(str.maketrans(letters, letters[::-1])) if flipped else consensus
        side = f" ({text.REVERSED})" if row.is_reversed != flipped else ""
        parts.append(f"{escaped(row.label, 60)}{side}, {shown}")
    if len(rows) > 1:
        targets = " and ".join(parts[1:])
        return f"Logo of {parts[0]}, aligned over {counted(len(overlap), 'column')} with {targets}"
    kept, width = len(rows[0].lit), rows[0].motif.width
    return f"Logo of {parts[0]}" + (f"; {kept} of {width} columns kept" if kept < width else "")


def _text_alternative(rows: tuple[PlacedMotif, ...], overlap: range) -> str:
    spellings = [text.spelled(row.motif) for row in rows]
    attributes = f'role="img" aria-label="{_description(rows, spellings, overlap, False)}"'
    if rows[0].motif.alphabet.is_nucleotide:
        attributes += f' data-other-label="{_description(rows, spellings, overlap, True)}"'
    return attributes


def _band(overlap: range, height: int) -> str:
    if not overlap:
        return ""
    return f'<rect x="{overlap.start}" width="{len(overlap)}" height="{height}" fill="{palette.BAND}"/>'


def _small(frame: Frame) -> str:
    if frame.rows[0].marks:
        parts = (
            _row_logo(row, frame, _SMALL_COLUMN, _SMALL_HEIGHT) + _marks(row, frame) for row in frame.rows
        )
        return _fitted(frame, "".join(parts))
    pitch = _SMALL_HEIGHT + _SMALL_GAP
    height = pitch * len(frame.rows) + _SMALL_GAP
    rows = "".join(
        f"<g{strand(row)}>{stacks(row, 2 * pitch * place, 2 * _SMALL_HEIGHT, 2)}</g>"
        for place, row in enumerate(frame.rows, 1)
    )
    return (
        f'<svg class="fig-logo" width="{_SMALL_COLUMN * frame.width}" height="{height}" '
        f'viewBox="0 0 {frame.width} {2 * height}" preserveAspectRatio="none" '
        f"{_text_alternative(frame.rows, frame.overlap)}>{_band(frame.overlap, 2 * height)}{rows}</svg>"
    )


def _medium(frame: Frame) -> str:
    """Draw named logos. The query's name is above it and a target's below, to keep the logos close."""
    query, *targets = frame.rows
    parts = [
        _row_logo(query, frame, _MEDIUM_COLUMN, _MEDIUM_HEIGHT),
        _positions(query, frame),
        _marks(query, frame),
    ]
    parts += [_row_logo(row, frame, _MEDIUM_COLUMN, _MEDIUM_HEIGHT) + _heading(row) for row in targets]
    return _fitted(frame, (_heading(query) if targets else "") + "".join(parts))


def _fitted(frame: Frame, parts: str) -> str:
    """Wrap a figure so that its columns narrow where room is short, and it never scrolls."""
    return f'<div class="fig fig-fitted"{_mirrors(frame)}>{parts}</div>'


def _mirrors(frame: Frame) -> str:
    return ' data-mirrors=""' if frame.rows[0].motif.alphabet.is_nucleotide else ""


def _large(frame: Frame) -> str:
    is_pair = len(frame.rows) > 1
    rows = "".join((_heading(row) if is_pair else "") + _large_row(row, frame) for row in frame.rows)
    # Tight columns are better than scrolling, but what must scroll anyway may as well be easy to read.
    fits = _SQUEEZED_COLUMN * frame.width <= _ROOM_ON_A_PHONE
    narrowest = frame.width * (_SQUEEZED_COLUMN if fits else _SCROLLING_COLUMN)
    # Whatever may scroll must be within reach of the keyboard.
    focus = ' tabindex="0"' if narrowest > _ROOM_ANYWHERE else ""
    name = " aligned with ".join(escaped(row.label, 60) for row in frame.rows)
    # The empty <svg> props the grid open at its least width, which a style attribute may not do.
    return (
        f'<div class="fig fig-large" role="group" aria-label="{name}"{focus}{_mirrors(frame)}>'
        f'<div class="fig-columns">{rows}{_scores(frame) if frame.scores else ""}'
        f'<svg width="{narrowest}" height="0" aria-hidden="true">'
        "</svg></div></div>"
    )


def _heading(row: PlacedMotif) -> str:
    side = ""
    if row.motif.alphabet.is_nucleotide:
        hidden = "" if row.is_reversed else ' hidden=""'
        side = f'<small class="fig-strand"{hidden}>{text.REVERSED}</small>'
    note = f' <em class="fig-note">{escaped(row.note)}</em>' if row.note else ""
    name = f'<a href="{html.escape(row.url)}">{escaped(row.label)}</a>' if row.url else escaped(row.label)
    return f'<div class="fig-heading"><span><b>{name}</b>{note} {side}</span></div>'


def _large_row(row: PlacedMotif, frame: Frame) -> str:
    logo = _row_logo(row, frame, _LARGE_COLUMN, _LARGE_HEIGHT)
    return _bits_axis(row) + logo + _positions(row, frame) + _marks(row, frame)


def _row_logo(row: PlacedMotif, frame: Frame, column: int, pixels: int) -> str:
    height = 4 * pixels
    # In a pair, dimming marks an overhang, which the text must not report as trimming.
    described = replace(row, lit=range(row.motif.width)) if len(frame.rows) > 1 else row
    band = frame.overlap if row is frame.rows[0] else row.lit
    return (
        f'<svg class="fig-logo" width="{column * frame.width}" height="{pixels}" '
        f'viewBox="0 0 {frame.width} {height}" preserveAspectRatio="none" '
        f"{_text_alternative((described,), frame.overlap)}>{_band(band, height)}"
        f"<g{strand(row)}>{stacks(row, height, height, 4)}</g></svg>"
    )


def _positions(row: PlacedMotif, frame: Frame) -> str:
    numbers = {
        column: f"<i>{position}</i>" if position % 5 and position > 1 else f"<b>{position}</b>"
        for column, position in row.positions.items()
    }
    return (
        f'<div class="fig-cells fig-positions" aria-hidden="true">{cells(numbers, range(frame.width))}</div>'
    )


def _marks(row: PlacedMotif, frame: Frame) -> str:
    """Draw the named bars under a logo.

    They are a table, since only its cells can span columns without a style attribute, and wrap their text.
    """
    lanes = []
    for lane in row.mark_lanes:
        spans, reached = [], 0
        for mark in lane:
            first, last = sorted(row.positions[column] for column in (mark.start, mark.stop - 1))
            spans += [
                (mark.start - reached, ""),
                (
                    mark.stop - mark.start,
                    f'<span title="Positions {first} to {last}">{escaped(mark.label, 60)}</span>',
                ),
            ]
            reached = mark.stop
        spans.append((frame.width - reached, ""))
        lanes.append("".join(f'<td colspan="{span}">{content}</td>' for span, content in spans if span))
    if not lanes:
        return ""
    return (
        f'<div class="fig-marks"><table role="presentation"><colgroup><col span="{frame.width}"/></colgroup>'
        f"<tbody>{''.join(f'<tr>{lane}</tr>' for lane in lanes)}</tbody></table></div>"
    )


def _bits_axis(row: PlacedMotif) -> str:
    ys = {bits: round(_LARGE_HEIGHT * (1 - bits / row.max_bits), 1) for bits in row.bit_ticks}
    ticks = "".join(f"M31 {y}h4" for y in ys.values())
    numbers = "".join(f'<text x="27" y="{y + 4}" text-anchor="end">{bits}</text>' for bits, y in ys.items())
    return (
        f'<svg class="fig-gutter" width="40" height="{_LARGE_HEIGHT}" aria-hidden="true">'
        f'<path class="fig-axis" d="M35 0V{_LARGE_HEIGHT}{ticks}"/>{numbers}'
        f'<text transform="translate(11 {_LARGE_HEIGHT // 2})rotate(-90)" text-anchor="middle">'
        "bits</text></svg>"
    )


def _scores(frame: Frame) -> str:
    low, high = frame.score_range
    scale = _SCORES_HEIGHT / (high - low)
    bars = "".join(
        f'<rect x="{column + 0.2:g}" y="{(high - max(score, 0)) * scale:.1f}" width="0.6" '
        f'height="{abs(score) * scale:.1f}" fill="{palette.ACCENT if score > 0 else palette.FAINT}"/>'
        for column, score in frame.scores.items()
    )
    zero = f'x="{frame.overlap.start}" y="{high * scale - 0.5:.1f}" width="{len(frame.overlap)}" height="1"'
    numbers = {column: f"<i>{score}</i>" for column, score in frame.score_texts.items()}
    return (
        '<div class="fig-heading"><span>Score of each column</span></div>'
        f'<svg class="fig-scores" height="{_SCORES_HEIGHT}" width="{_LARGE_COLUMN * frame.width}" '
        f'viewBox="0 0 {frame.width} {_SCORES_HEIGHT}" preserveAspectRatio="none" aria-hidden="true">'
        f'{bars}<rect {zero} fill="{palette.FAINT}"/></svg>'
        f'<div class="fig-cells fig-values">{cells(numbers, range(frame.width))}</div>'
    )
