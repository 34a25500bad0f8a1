"""Interpret a motif argument that is not a path: a database, a motif's id, a factor's name, or a string."""

import os
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from comparison import Motif, parse_motifs
from comparison.io.strings.phosphosites import without_phosphates
from comparison.library import (
    INSTALLABLE,
    bundled_catalogue,
    current_catalogue,
    is_sequence,
    namesake_hint,
    take_names,
)
from comparison.library.names import could_be_peptide
from motifweb.cli import console
from motifweb.cli.errors import CommandError
from motifweb.cli.parsing import suggestion

_PATTERN = re.compile(r"[A-Za-z]*(\[[A-Za-z]+\][A-Za-z]*)+")
# "db" and "data" are valid with ambiguity codes, but are far likelier to be files that are missing.
_SHORT_WORD = re.compile(r"(?![acgtun]+$)[a-z]{1,4}")


class Meaning(NamedTuple):
    """The motifs that a text gives. `sentences` say what it was taken for, in case a file was meant."""

    motifs: Sequence[Motif]
    sentences: Sequence[str] = ()
    warnings: Sequence[str] = ()


def is_path(source: str) -> bool:
    """Whether an argument is a file, a folder or standard input.

    A file wins over any name. A folder does too, except over a database, since results are often kept in a
    folder of that database's name.
    """
    if os.path.isdir(source):  # noqa: PTH112 (Path raises for a name that is too long, as a string may be)
        return not _is_database(source)
    return source == "-" or os.path.lexists(source)


def meaning(source: str, options: dict[str, Any], only_databases: bool) -> Meaning:
    """Find the motifs that an argument names or spells. `options` are those of `parse_motifs`."""
    if source in bundled_catalogue().databases:
        return Meaning(bundled_catalogue().motifs(source))
    catalogue = current_catalogue()
    if source in catalogue.databases or source in INSTALLABLE or (source and source in catalogue.faults):
        return Meaning(catalogue.motifs(source))
    if not only_databases:
        if without_phosphates(source):
            return _string(source, options)
        if found := take_names(source, catalogue, options.get("alphabet")):
            return Meaning([each.motif for each in found], [each.sentence for each in found])
        if is_sequence(source, options.get("alphabet")) or _PATTERN.fullmatch(source):
            return _string(source, options)
    console.warn(*catalogue.faults.values())
    kinds = "file or database" if only_databases else "file, database, motif or factor"
    hint = suggestion(source.lower(), catalogue.databases)
    if not (hint or only_databases) and could_be_peptide(source):
        hint = " If it is a peptide, add --alphabet protein."
    raise CommandError(f"There is no {kinds} “{source}”.{hint}")


def _is_database(source: str) -> bool:
    return source in bundled_catalogue().databases or source in current_catalogue().databases


def _string(source: str, options: dict[str, Any]) -> Meaning:
    hint = "" if without_phosphates(source) else f" {namesake_hint(source)}".rstrip()
    if _SHORT_WORD.fullmatch(source):
        raise CommandError(f"There is no file “{source}”. For the string, write {source.upper()}.{hint}")
    reading = parse_motifs(source, **options)
    label = reading.motifs[0].alphabet.label
    sentence = f"“{source}” is no file, and was taken as a string of {label}.{hint}"
    return Meaning(reading.motifs, [sentence], reading.warnings)
