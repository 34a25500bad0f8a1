"""Motif arguments that are not paths: a database's name, a motif's id, a factor's name, or a string."""

import os
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from comparison import Motif, parse_motifs
from comparison.library import (
    INSTALLABLE,
    bundled_catalogue,
    current_catalogue,
    is_sequence,
    namesake_hint,
    take_names,
)
from motifweb.cli import console
from motifweb.cli.errors import CommandError
from motifweb.cli.parsing import suggestion

_BRACKETED = re.compile(r"[A-Za-z]*(\[[A-Za-z]+\][A-Za-z]*)+")
# "db" and "data" are valid with ambiguity codes, but are far likelier to be files that are missing.
_SHORT_WORD = re.compile(r"(?![acgtun]+$)[a-z]{1,4}")


class Meaning(NamedTuple):
    """The motifs that a text gives. `sentences` say what it was taken for, in case a file was meant."""

    motifs: Sequence[Motif]
    sentences: Sequence[str] = ()
    warnings: Sequence[str] = ()


def is_path(source: str) -> bool:
    """A file wins over any name. So does a folder, except over a database, whose name results often take."""
    if os.path.isdir(source):  # noqa: PTH112 (Path raises for a name that is too long, as a string may be)
        return not _is_database(source)
    return source == "-" or os.path.lexists(source)


def meaning(source: str, options: dict[str, Any], only_databases: bool) -> Meaning:
    """`options` are those of `parse_motifs`, for a string."""
    if source in bundled_catalogue().databases:
        return Meaning(bundled_catalogue().motifs(source))
    catalogue = current_catalogue()
    if source in catalogue.databases or source in INSTALLABLE:
        return Meaning(catalogue.motifs(source))
    if not only_databases:
        if found := take_names(source, catalogue, options.get("alphabet")):
            return Meaning([each.motif for each in found], [each.sentence for each in found])
        if is_sequence(source, options.get("alphabet")) or _BRACKETED.fullmatch(source):
            return _string(source, options)
    console.warn(*catalogue.faults)
    kinds = "file or database" if only_databases else "file, database, motif or factor"
    raise CommandError(f"There is no {kinds} “{source}”.{suggestion(source.lower(), catalogue.databases)}")


def _is_database(source: str) -> bool:
    return source in bundled_catalogue().databases or source in current_catalogue().databases


def _string(source: str, options: dict[str, Any]) -> Meaning:
    hint = f" {namesake_hint(source)}".rstrip()
    if _SHORT_WORD.fullmatch(source):
        raise CommandError(f"There is no file “{source}”. For the string, write {source.upper()}.{hint}")
    reading = parse_motifs(source, **options)
    label = reading.motifs[0].alphabet.label
    sentence = f"“{source}” is no file, and was taken as a string of {label}.{hint}"
    return Meaning(reading.motifs, [sentence], reading.warnings)
