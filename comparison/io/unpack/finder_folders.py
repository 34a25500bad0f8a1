"""Choose which files of a folder or archive to read, from their names alone.

A motif finder writes each motif several times over, among files that only look like motifs. So its result
folder is recognised by its layout, and only the files with the run's own motifs are read. No file is opened
here, which lets the site ask a browser for just those files.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple


class Source(NamedTuple):
    """Files that hold a run's motifs: a regular expression for their paths within the result folder.

    Where a directory holds the same report in several forms, `pattern` has a group for the form, and `forms`
    puts them in order of preference. A file is of use only if it holds the text `needs`. Where
    `has_known_motifs` is set, the file mixes the run's own motifs with motifs from databases.
    """

    pattern: str
    forms: tuple[str, ...] = ()
    needs: str = ""
    has_known_motifs: bool = False


class Layout(NamedTuple):
    """What one program's result folder looks like.

    `sources` are in order of preference. `signs` are other files that the program writes, and `subfolders`
    matches the folders that it makes. The first of the `rankings` that exists lists the motifs in order.
    With `has_free_names`, the user names the file of motifs, and each such file is a whole run.
    """

    finder: str
    sources: tuple[Source, ...]
    signs: tuple[str, ...]
    subfolders: str = ""
    rankings: tuple[str, ...] = ()
    has_free_names: bool = False


# Only STREME's XML and page give its P values and the share of target sequences.
_FORMS = (
    *("streme.xml", "meme.txt", "dreme.txt", "streme.txt", "meme.xml", "dreme.xml"),
    *("streme.html", "meme.html", "dreme.html"),
)
_PIPELINE_RUNS = Source(r"(?:meme|streme|dreme)_out/((?:meme|streme|dreme)\.(?:txt|xml|html))", _FORMS)
_PIPELINE_FOLDERS = r"\w+_out(?:_\d+)?"
_HDF5 = r"\.(?:h5|hdf5)"


def _report(program: str, *signs: str) -> Layout:
    report = rf"({program.lower()}\.(?:txt|xml|html))"
    return Layout(program, (Source(report, _FORMS),), (report, *signs))


_LAYOUTS = (
    Layout(
        "HOMER",
        (
            Source(r"homerResults/motif\d+\.motif"),
            Source(r"motif\d+\.motif"),
            Source(r"homerResults\.html", needs="<svg"),
            Source(r"homerResults/motif\d+\.info\.html", needs="<svg"),
            Source(r"motif\d+\.info\.html", needs="<svg"),
            Source(r"nonRedundant\.motifs"),
            Source(r"homerMotifs\.all\.motifs"),
            Source(r"homerMotifs\.motifs\d+"),
            Source(r"knownResults\.html", needs="<svg"),
            Source(r"knownResults/known\d+\.motif"),
            Source(r"known\d+\.motif"),
            Source(r"knownResults\.txt"),
        ),
        (
            r"(?:homer|known)Results\.(?:html|txt)|homerMotifs\.(?:all\.motifs|motifs\d+)",
            r"seq\.autonorm\.tsv|motifFindingParameters\.txt|nonRedundant\.motifs",
            r"(?:motif|known)\d+(?:RV\.motif|\.similar\d+\.motif|\.(?:info|similar)\.html|(?:RV)?\.logo\.\w+)",
            r"(?:homer|known)Results/[^/]+",
        ),
        "homerResults|knownResults|randomizations",
    ),
    Layout(
        "XSTREME",
        (_PIPELINE_RUNS, Source(r"xstreme\.html"), Source(r"xstreme\.txt", has_known_motifs=True)),
        (r"xstreme\.(?:html|txt|tsv)",),
        _PIPELINE_FOLDERS,
        ("xstreme.tsv", "combined.meme", "xstreme.txt"),
    ),
    Layout(
        "MEME-ChIP",
        (_PIPELINE_RUNS, Source(r"meme-chip\.html"), Source(r"combined\.meme", has_known_motifs=True)),
        (r"meme-chip\.html|combined\.meme|motif_alignment\.txt|progress_log\.txt|seqs-centered|background",),
        _PIPELINE_FOLDERS,
        ("summary.tsv", "combined.meme"),
    ),
    _report("MEME", r"logo(?:_rc)?\d+\.(?:png|eps)"),
    _report("STREME", r"(?:sequences|sites)\.tsv"),
    _report("DREME", r"m\d+[nr]c_\w+\.(?:png|eps)"),
    Layout(
        "TF-MoDISco",
        (Source(rf"(?i:[^/]*modisco[^/]*){_HDF5}"), Source(rf"results{_HDF5}"), Source(rf"[^/]+{_HDF5}")),
        (
            r"(?i:[^/]*modisco[^/]*)|motifs\.html",
            r"(?i:[^/]*(?:ohe|hot|seq|shap|attr|contrib|hyp)[^/]*)\.np[yz]",
            r"[^/]+/motifs\.html|trimmed_logos/[^/]+",
            r"[^/]+/trimmed_logos/[^/]+",
        ),
        has_free_names=True,
    ),
    Layout(
        "RSAT peak-motifs",
        (
            Source(r"results/discovered_motifs/[^/]*motifs_discovered\.tf"),
            Source(r"discovered_motifs/[^/]*motifs_discovered\.tf"),
            Source(r"[^/]*motifs_discovered\.tf"),
            Source(r"results/discovered_motifs/[^/]+_m\d+/[^/]+_m\d+\.tf"),
        ),
        (
            r"[^/]*(?:_synthesis\.html|motifs_discovered[^/]+|_motifs_map\.tab)",
            r"(?:[^/]+_m\d+|discovered_motifs)/[^/]+",
            r"(?:results|data|discovered_motifs)/[^/]+/[^/]+",
            r"results/discovered_motifs/[^/]+/[^/]+",
        ),
        "results|discovered_motifs|data|reports",
    ),
    Layout("AME", (Source(r"ame\.tsv"),), (r"ame\.html|sequences\.tsv",)),
    Layout("SEA", (Source(r"sea\.tsv"),), (r"sea\.html|(?:sequences|sites)\.tsv",)),
    Layout("TOBIAS", (Source(r"\w*bindetect_results\.(txt|xlsx)", ("txt", "xlsx")),), (r"\w*bindetect_.+",)),
)
_PATTERNS = {source: re.compile(source.pattern) for layout in _LAYOUTS for source in layout.sources}
_ANY_SOURCE = re.compile("|".join(source.pattern for source in _PATTERNS))
# Bounds on the work for each path: the folders above it that count, and the length of a finder's own path.
_DEEPEST, _DEEPEST_SIGN, _LONGEST_NAME = 16, 4, 500
_CLUTTER = re.compile(
    r"(?:^|/)(?:__MACOSX/|\.[^./]|(?:readme|licen[cs]e|thumbs\.db|desktop\.ini)[^/]*+$)", re.IGNORECASE
)
_COMPRESSED = re.compile(r"\.(?:gz|bz2|xz)$")
_NO_MOTIFS = re.compile(
    r"""\.(?:png|jpe?g|gif|svg|eps|ps|pdf|tiff?|docx?|pptx?|md|css|js|log|err|sh|py|pl|r|rmd|ipynb|smk|nf
        |bed|narrowPeak|broadPeak|bedGraph|bdg|wig|bw|bigWig|bb|[bs]am|bai|fai|g[tf]f3?|vcf|fastq|fq|2bit
        |rds|rdata|pkl|pickle|nwk)$""",
    re.IGNORECASE | re.VERBOSE,
)
_ARCHIVE = re.compile(r"\.(?:zip|tar|tgz|tar\.(?:gz|bz2|xz))$")
# What `identify -o` and the site's downloads write. One such name alone may well be the user's own choice.
_OWN_OUTPUT = re.compile(
    r"""(?:named|merged|representatives)\.meme|methods\.txt|report\.html|matches\.[ct]sv
        |(?:motifs|sites|runs|clusters|similarity|comparison|jaccard)\.csv
        |(?:summary|runs|tree|heatmap)\.(?:svg|png|pdf)""",
    re.VERBOSE,
)
_OWN_SIGNS = ("methods.txt", "named.meme", "representatives.meme")


class Choice(NamedTuple):
    """The files of one folder that match a `Source`, in the finder's order."""

    source: Source
    paths: list[str]


@dataclass
class ResultFolder:
    """One finder's result folder. `root` is its path, with a final slash, or empty at the top.

    The first of the `choices` that is of use gives the motifs, and `ranking` is the file that orders them.
    `others` are the folder's remaining files.
    """

    layout: Layout
    root: str
    choices: list[Choice]
    ranking: str = ""
    others: list[str] = field(default_factory=list)


@dataclass
class Selection:
    """A folder's files, sorted by what is to be done with them.

    `loose` files belong to no finder and are each read. Those `passed_over` cannot hold motifs, to judge by
    their names. `own_output` was written by this program, and would repeat the motifs that it was given.
    """

    results: list[ResultFolder] = field(default_factory=list)
    loose: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    own_output: list[str] = field(default_factory=list)

    @property
    def needed(self) -> list[str]:
        """The files whose content may be read."""
        chosen = [path for each in self.results for choice in each.choices for path in choice.paths]
        return [*chosen, *(each.ranking for each in self.results if each.ranking), *self.loose]


def select(paths: Sequence[str]) -> Selection:
    """Sort the files of a folder, given by their paths within it.

    >>> files = ["seq.autonorm.tsv", "homerResults/motif1.motif", "homerResults/motif1RV.motif"]
    >>> select(files).needed
    ['homerResults/motif1.motif']
    """
    own = _own_output(paths)
    selection = Selection(own_output=[path for path in paths if path in own])
    paths = [path for path in paths if path not in own]
    selection.results = _result_folders(paths)
    by_root = {each.root: each for each in reversed(selection.results)}
    needed = set(selection.needed)
    # An archive beside the folder of its name is a second copy.
    archives = {f"{_ARCHIVE.sub('', path)}/": path for path in paths if _ARCHIVE.search(path)}
    above = (folder for path in paths if archives for folder in _folders_above(path))
    copies = {archives[folder] for folder in above if folder in archives}
    for path in paths:
        if owner := next((by_root[each] for each in _folders_above(path) if each in by_root), None):
            if path not in needed:
                owner.others.append(path)
        elif _NO_MOTIFS.search(_COMPRESSED.sub("", path)) or path in copies:
            selection.passed_over.append(path)
        else:
            selection.loose.append(path)
    return selection


def needed_files(paths: Sequence[str]) -> list[str]:
    """The files that a reading of this folder may open. The content of the others does not matter."""
    return select([path for path in paths if not is_clutter(path)]).needed


def is_one_result(names: Sequence[str]) -> bool:
    """Whether these are the files of one result folder and no others, as when a user selects them all."""
    selection = select(names)
    if len(selection.results) != 1:
        return False
    result = selection.results[0]
    return bool(result.others) and all(is_written_by(result.layout, name) for name in result.others)


def is_clutter(path: str) -> bool:
    """Whether a file is hidden, a README or the like. Such files are passed over without a word."""
    return _CLUTTER.search(path) is not None


def is_written_by(layout: Layout, path: str) -> bool:
    """Whether a path within a result folder is one that the finder itself would write."""
    patterns = [*layout.signs, *(source.pattern for source in layout.sources), "combined.meme"]
    if layout.subfolders:
        patterns.append(f"(?:{layout.subfolders})/.*")
    return any(re.fullmatch(pattern, path) for pattern in patterns)


def natural_order(name: str) -> list[str]:
    """A sort key that puts motif2 before motif10."""
    return [part.zfill(20) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", name))]


def _folders_above(path: str) -> Iterator[str]:
    """Each folder that holds the path, with its final slash, from the nearest up. The top is ""."""
    end = len(path)
    for _ in range(_DEEPEST):
        end = path.rfind("/", 0, end)
        yield path[: end + 1]
        if end < 0:
            return


def _own_output(paths: Sequence[str]) -> set[str]:
    """Find the files that this program wrote, by the names that it gives to the files of one report."""
    names: dict[str, list[str]] = defaultdict(list)
    for path in paths:
        if _OWN_OUTPUT.fullmatch(name := path.rpartition("/")[2]):
            names[path.removesuffix(name)].append(name)
    roots = {root for root, found in names.items() if len(found) > 1 and set(found) & set(_OWN_SIGNS)}
    own = {root + name for root in roots for name in names[root]}
    # The site's zip also holds a copy of the input.
    copies = {f"{root}input/" for root in roots}
    copies &= {path.removesuffix("options.json") for path in paths}
    return own | {path for path in paths if next(_folders_above(path)) in copies}


def _result_folders(paths: Sequence[str]) -> list[ResultFolder]:
    """Find the result folders, outermost first. A finder's own subfolders are no runs of their own."""
    # For each folder, the files close below it: their uncompressed names within it, and their whole paths.
    below: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for path in paths:
        plain = _COMPRESSED.sub("", path)
        for root in islice(_folders_above(path), _DEEPEST_SIGN):
            if len(plain) - len(root) < _LONGEST_NAME:
                below[root].append((plain[len(root) :], path))
    roots = {root for root, files in below.items() if any(_ANY_SOURCE.fullmatch(name) for name, _ in files)}
    sizes = Counter(root for path in paths for root in _folders_above(path) if root in roots)
    found: dict[str, list[ResultFolder]] = {}
    for root in sorted(roots, key=natural_order):
        if not any(_owns(each, root) for above in _folders_above(root) for each in found.get(above, ())):
            found[root] = _results_in(root, below[root], sizes[root])
    return [each for folders in found.values() for each in folders]


def _results_in(root: str, files: list[tuple[str, str]], size: int) -> list[ResultFolder]:
    """Recognise the runs in one folder of `size` files. Several finders may have written to it.

    A file of motifs makes a result folder only beside another of its finder's files, or when it is alone.
    Otherwise it is one of the user's own collection, which is read whole.
    """
    results: list[ResultFolder] = []
    taken: set[str] = set()
    sources = [(name, path) for name, path in files if _ANY_SOURCE.fullmatch(name)]
    for layout in _LAYOUTS:
        choices = _choices(layout, sources)
        chosen = set(choices[0].paths) if choices else set()
        # Every pipeline's folder would also pass as the next pipeline's.
        if not chosen or chosen & taken or (taken and layout.rankings):
            continue
        sign = re.compile("|".join(layout.signs))
        has_sign = any(path not in chosen and sign.fullmatch(name) for name, path in files)
        is_alone = size == len(chosen) and "/" not in choices[0].paths[0].removeprefix(root)
        if has_sign or (is_alone and not layout.has_free_names):
            listed = dict(files)
            ranking = next((listed[name] for name in layout.rankings if name in listed), "")
            results.append(ResultFolder(layout, root, choices, ranking))
            taken |= chosen
    return results


def _owns(folder: ResultFolder, root: str) -> bool:
    """Whether `root` lies in a subfolder that the finder of this result folder made."""
    name = root[len(folder.root) :].partition("/")[0]
    return bool(name and re.fullmatch(folder.layout.subfolders, name))


def _choices(layout: Layout, names: list[tuple[str, str]]) -> list[Choice]:
    """The sources that are there, up to the first that is sure to be of use."""
    choices = []
    for source in layout.sources:
        matches = [(match, path) for name, path in names if (match := _PATTERNS[source].fullmatch(name))]
        if not matches:
            continue
        best: dict[str, str] = {}
        if source.forms:
            matches = [(match, path) for match, path in matches if match[1] in source.forms]
            matches.sort(key=lambda pair: source.forms.index(pair[0][1]))
        for match, path in matches:
            best.setdefault(match[0].rpartition(".")[0] if source.forms else match[0], path)
        if best:
            choices.append(Choice(source, sorted(best.values(), key=natural_order)))
            if not source.needs:
                break
    return choices
