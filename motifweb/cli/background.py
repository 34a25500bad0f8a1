"""MEME's background files, which Tomtom's -bfile names."""

import argparse
from pathlib import Path

from comparison import Alphabet
from comparison.io import as_text
from motifweb.cli.errors import CommandError, attempt
from motifweb.cli.parsing import number


def read_background(source: str, alphabet: Alphabet) -> tuple[float, ...] | None:
    """Read letter frequencies in the alphabet's order. None means that the query file's own are wanted."""
    if source in ("--motif--", "motif-file"):
        return None
    if source == "--uniform--":
        return tuple(alphabet.background().tolist())
    if source == "--nrdb--":
        raise CommandError("-bfile --nrdb-- is not supported. Give those frequencies in a background file.")
    with attempt(f"read the background file {source}"):
        text = as_text(Path(source).read_bytes(), None)
    if text is None:
        raise CommandError(f"The background file {source} is not text.")
    frequencies = _single_letters(text, source, alphabet)
    if missing := [letter for letter in alphabet.letters if letter not in frequencies]:
        raise CommandError(f"The background file {source} has no frequency for {', '.join(missing)}.")
    return tuple(frequencies[letter] for letter in alphabet.letters)


def _single_letters(text: str, source: str, alphabet: Alphabet) -> dict[str, float]:
    """Read the frequencies of single letters. No column score uses those of longer words."""
    frequencies: dict[str, float] = {}
    for line_number, line in enumerate(text.splitlines(), 1):
        place = f"{source}, line {line_number}"
        for word, frequency in _pairs(line.partition("#")[0].split(), place):
            if len(word) > 1:
                continue
            letter = alphabet.letters[3] if alphabet.is_nucleotide and word in "TU" else word
            if letter not in alphabet.letters:
                raise CommandError(f"{place}: “{word}” is not a letter of {alphabet.label}.")
            if letter in frequencies:
                raise CommandError(f"{place}: a second frequency for {letter}.")
            if frequency <= 0:
                raise CommandError(f"{place}: the frequency of {word} must be above 0.")
            frequencies[letter] = frequency
    return frequencies


def _pairs(fields: list[str], place: str) -> list[tuple[str, float]]:
    try:
        return [(word.upper(), number(value)) for word, value in zip(fields[::2], fields[1::2], strict=True)]
    except (ValueError, argparse.ArgumentTypeError):
        raise CommandError(f"{place}: expected a letter and its frequency, such as “A 0.3”.") from None
