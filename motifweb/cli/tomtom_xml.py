"""tomtom.xml: a search in the layout that R's memes, MEME-ChIP and XSTREME read."""

import html
import platform
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from comparison import DNA, Alphabet, Motif, __version__
from comparison.alphabet import Floats
from comparison.wording import power_of_ten
from motifweb.cli.inputs import display_name
from motifweb.cli.tomtom_search import MatchLog, MotifSource, Search
from motifweb.figures.palette import letter_colours

# Readers choose their parser by this number, so it is the layout's. `release` names the program.
LAYOUT_VERSION = "5.4.1"

_AMBIGUOUS_BASES = {
    **{"N": "ACGT", "V": "ACG", "H": "ACT", "D": "AGT", "B": "CGT"},
    **{"M": "AC", "R": "AG", "W": "AT", "S": "CG", "Y": "CT", "K": "GT"},
}
_AMBIGUOUS_RESIDUES = {"B": "DN", "Z": "EQ", "J": "IL"}
_BASE_NAMES = {
    **{"A": "Adenine", "C": "Cytosine", "G": "Guanine", "T": "Thymine", "U": "Uracil", "N": "Any base"},
    **{"M": "Amino", "R": "Purine", "W": "Weak", "S": "Strong", "Y": "Pyrimidine", "K": "Keto"},
}
_RESIDUE_NAMES = {
    **{"A": "Alanine", "C": "Cysteine", "D": "Aspartic acid", "E": "Glutamic acid", "F": "Phenylalanine"},
    **{"G": "Glycine", "H": "Histidine", "I": "Isoleucine", "K": "Lysine", "L": "Leucine", "M": "Methionine"},
    **{"N": "Asparagine", "P": "Proline", "Q": "Glutamine", "R": "Arginine", "S": "Serine", "T": "Threonine"},
    **{"V": "Valine", "W": "Tryptophan", "Y": "Tyrosine", "X": "Any amino acid"},
    **{"B": "D or N", "Z": "E or Q", "J": "I or L"},
}
# XML cannot hold these, even escaped.
_ILLEGAL = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def lines(search: Search, log: MatchLog) -> Iterator[str]:
    """Yield the file line by line. Matches refer to queries and targets by their places in it, from 0."""
    places = log.target_places()
    queries = search.queries[: log.query_count]
    background = (
        search.background(queries[0]) if queries else search.alphabet.background(search.options.background)
    )
    yield '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    yield _open(0, "tomtom", version=LAYOUT_VERSION, release=f"motifweb {__version__}")
    yield from _section("model", _model(search, background))
    yield from _section("query_dbs", iter([_database(search.query_source._replace(used=len(queries)))]))
    yield from _section("target_dbs", map(_database, search.target_sources))
    yield from _section("queries", (line for each in queries for line in _motif(search, each, 0, background)))
    targets = ((search.database.motifs[target], search.source_of(target)) for target in places)
    yield from _section("targets", (line for each in targets for line in _motif(search, *each, background)))
    yield from _section("matches", _matches(log, places))
    yield _empty(1, "runtime", cycles=round(time.process_time() * 1e6), seconds=f"{search.seconds:.3f}")
    yield "</tomtom>\n"


def _model(search: Search, background: Floats) -> Iterator[str]:
    alphabet, options = search.alphabet, search.options
    strands = "none" if not alphabet.is_double_stranded else "both" if options.both_strands else "forward"
    origin = "--query--" if options.background is None else "--given--"
    yield f"    <command_line>{_text(search.command_line)}</command_line>\n"
    yield _empty(2, "distance_measure", value=options.metric)
    yield f'    <threshold type="{options.threshold_type}">{options.threshold:g}</threshold>\n'
    yield _open(
        2, "alphabet", name=alphabet.label if alphabet.is_nucleotide else "Protein", like=alphabet.name
    )
    yield from _letters(alphabet)
    yield "    </alphabet>\n"
    yield f"    <strands>{strands}</strands>\n"
    # memes takes every attribute but `from` for a letter.
    yield _empty(2, "background", **{"from": origin}, **_frequencies(alphabet, background))
    yield f"    <host>{_text(platform.node())}</host>\n"
    yield f"    <when>{time.ctime()}</when>\n"


def _letters(alphabet: Alphabet) -> Iterator[str]:
    names, colours = _BASE_NAMES if alphabet.is_nucleotide else _RESIDUE_NAMES, letter_colours(alphabet)
    for letter, opposite in zip(alphabet.letters, reversed(alphabet.letters), strict=True):
        alias = {"T": "U", "U": "T"}.get(letter) if alphabet.is_nucleotide else None
        complement = opposite if alphabet.is_double_stranded else None
        looks = {"name": names[letter], "colour": colours[letter].removeprefix("#").upper()}
        yield _empty(3, "letter", id=letter, symbol=letter, aliases=alias, complement=complement, **looks)
    if alphabet.is_nucleotide:
        spelling = str.maketrans(DNA.letters, alphabet.letters)
        ambiguous = {symbol: letters.translate(spelling) for symbol, letters in _AMBIGUOUS_BASES.items()}
    else:
        ambiguous = {"X": alphabet.letters, **_AMBIGUOUS_RESIDUES}
    for symbol, letters in ambiguous.items():
        aliases = "X." if alphabet.is_nucleotide and symbol == "N" else None
        name = names.get(symbol) or f"Not {(set(alphabet.letters) - set(letters)).pop()}"
        yield _empty(3, "letter", id=symbol, symbol=symbol, aliases=aliases, equals=letters, name=name)


def _database(motifs: MotifSource) -> str:
    source = motifs.argument
    shown, modified = Path(display_name(source)), time.time()
    name = shown.name
    with suppress(OSError):
        modified, name = Path(source).stat().st_mtime, shown.stem
    return _empty(
        2,
        "db",
        source=display_name(source),
        name=name,
        loaded=motifs.used,
        excluded=motifs.read - motifs.used,
        last_mod_date=time.ctime(modified),
    )


def _motif(search: Search, motif: Motif, source: int, background: Floats) -> Iterator[str]:
    """Yield a motif's element. Its matrix is the one that was scored, with its pseudocount."""
    log10_e_value = motif.discovery.log10_e_value if motif.discovery else None
    yield _open(
        2,
        "motif",
        db=source,
        id=motif.id,
        alt=motif.name or None,
        length=motif.width,
        nsites=max(round(motif.sites), 1),
        evalue=None if log10_e_value is None else power_of_ten(log10_e_value, 3),
        url=motif.url or None,
    )
    row = "      <pos " + " ".join(f'{letter}="{{:g}}"' for letter in search.alphabet.letters) + "/>\n"
    for column in motif.smoothed(search.options.pseudocount, background).probabilities.tolist():
        yield row.format(*column)
    yield "    </motif>\n"


def _matches(log: MatchLog, places: dict[int, int]) -> Iterator[str]:
    for query, matches in log:
        yield _open(2, "query", idx=query)
        for match in matches:
            reverse = "y" if match.orientation == "-" else "n"
            yield (
                f'      <target idx="{places[match.target]}" rc="{reverse}" off="{match.offset}" '
                f'pv="{match.p_value:g}" ev="{match.e_value:g}" qv="{match.q_value:g}"/>\n'
            )
        yield "    </query>\n"


def _frequencies(alphabet: Alphabet, values: Sequence[float] | Floats) -> dict[str, str]:
    return {letter: f"{value:g}" for letter, value in zip(alphabet.letters, values, strict=True)}


def _section(tag: str, content: Iterator[str]) -> Iterator[str]:
    yield f"  <{tag}>\n"
    yield from content
    yield f"  </{tag}>\n"


def _open(depth: int, tag: str, /, **attributes: object) -> str:
    """Write a start tag on its own line, without the attributes that are None."""
    given = "".join(
        f' {name}="{_text(str(value))}"' for name, value in attributes.items() if value is not None
    )
    return f"{'  ' * depth}<{tag}{given}>\n"


def _empty(depth: int, tag: str, /, **attributes: object) -> str:
    return _open(depth, tag, **attributes).removesuffix(">\n") + "/>\n"


def _text(text: str) -> str:
    return html.escape(_ILLEGAL.sub(" ", text))
