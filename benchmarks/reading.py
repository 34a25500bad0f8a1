"""Reading 2,000 and 20,000 real motifs in several formats, and refusing input past the limits."""

import gzip
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import cycle, islice
from typing import Any, get_args

from benchmarks.harness import Row, best_of, database, in_turn
from comparison import LimitError, Motif, parse_motifs, write_motifs
from comparison.io import WritableFormat


def refuse(data: bytes) -> None:
    with suppress(LimitError):
        parse_motifs(data, max_bytes=20_000_000, max_motifs=20_000)
        raise AssertionError("The input was not refused.")


def long_table(motifs: list[Motif]) -> str:
    rows = ([motif.id, *map(str, row)] for motif in motifs for row in motif.probabilities.round(4).tolist())
    return "\n".join(["motif,A,C,G,T", *map(",".join, rows)])


def run() -> Iterator[Row]:
    jaspar = database("jaspar2026-core").motifs
    many = [
        replace(motif, id=f"{motif.id}-{n}") for n, motif in enumerate(islice(cycle(jaspar[:2000]), 20_000))
    ]
    writers: dict[str, Any] = {
        format: partial(write_motifs, format=format) for format in get_args(WritableFormat)
    }
    for format, write in (writers | {"a table with ids": long_table}).items():
        files = (write(motifs).encode() for motifs in (many[:2000], many))
        small, large = in_turn(*(partial(parse_motifs, file) for file in files), repeats=5, warm=False)
        note = f"{small:.2f} s and {large:.2f} s"
        yield Row(f"Reading 20,000 motifs against 2,000, {format}", large / small, "×", at_most=12, note=note)
    whole = partial(parse_motifs, write_motifs(jaspar).encode())
    yield Row("Reading JASPAR CORE in MEME format", best_of(whole), "s", at_most=0.15)
    crowded = partial(refuse, write_motifs([*many, jaspar[0]], "jaspar").encode())
    yield Row("Refusing 20,001 motifs in JASPAR format", best_of(crowded), "s", at_most=2)
    swelling = partial(refuse, gzip.compress(b"A" * 10**7) * 200)
    yield Row("Refusing a gzip that swells to 2 GB", best_of(swelling), "s", at_most=2)
