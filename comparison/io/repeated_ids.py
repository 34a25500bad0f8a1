"""Number the motifs that share an id."""

from dataclasses import replace

from comparison.io.text import quoted
from comparison.motif import Motif


def distinct(motifs: list[Motif]) -> tuple[tuple[Motif, ...], list[str]]:
    """Make ids unique: the second motif with an id gets "_2" after it, or the next number that is free.

    Returns the motifs, and a warning if any was renamed.
    """
    taken = {motif.id for motif in motifs}
    copies: dict[str, int] = {}
    result, changes = [], []
    for motif in motifs:
        if motif.id not in copies:
            copies[motif.id] = 1
            result.append(motif)
            continue
        id = motif.id
        while id in taken:
            copies[motif.id] += 1
            id = f"{motif.id}_{copies[motif.id]}"
        taken.add(id)
        result.append(replace(motif, id=id))
        changes.append((motif.id, id))
    if not changes:
        return tuple(result), []
    shown = ", ".join(f"{quoted(old)} became {quoted(new)}" for old, new in changes[:3])
    more = f", and {len(changes) - 3:,} more likewise" if len(changes) > 3 else ""
    return tuple(result), [
        f"Some motifs share an id. All were kept, with the repeats numbered: {shown}{more}."
    ]
