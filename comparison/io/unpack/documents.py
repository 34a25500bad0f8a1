"""Open files, folders, archives and workbooks, and give the documents in them that are to be read."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, NamedTuple

from comparison.errors import FormatError
from comparison.io.limits import Budget
from comparison.io.text import NotMotifsError, label
from comparison.io.unpack.decoding import (
    DEEPEST,
    check_not_binary,
    decode,
    decompress,
    first_bytes,
    is_compressed,
    plain_lines,
)
from comparison.io.unpack.run_names import RunNames, run_names, stem_of
from comparison.wording import counted, some_of

if TYPE_CHECKING:
    from comparison.io.unpack.finder_folders import ResultFolder

HDF5 = b"\x89HDF\r\n\x1a\n"
NPY = b"\x93NUMPY"
_HEAD = 4096
# XSTREME and MEME-ChIP name their own motifs after the program that found them, and so rank them.
PIPELINE_MOTIF = re.compile(r"\b(?:MEME|STREME|DREME)-\d{1,4}\b")
MOTIF_EXTENSION = re.compile(r"\.(?:meme|jaspar|transfac|motifs?|p[cfpw]m|tf|cb)(?:\.gz)?$", re.IGNORECASE)
# Two files of one finder, such as its known and its new motifs, may be meant as two runs.
_FEWEST_OF_A_FOLDER = 3
_SUBFOLDER_NAMES = ("homerResults", "knownResults")

Content = str | bytes | Path


class Document(NamedTuple):
    """One text or binary file, ready for a reader.

    `content` is text, the bytes of a NumPy or HDF5 file, the path of an HDF5 file, or the error that says
    why there is none. A document `is_member` if it came out of a folder, an archive or a workbook, and so
    may be passed over. `stem` names motifs without an id, where the document's name should not. `run` names
    its run. With `has_known_motifs`, only the motifs that a MEME Suite program found are to be kept.
    """

    name: str
    content: Content | FormatError
    is_member: bool = False
    stem: str = ""
    run: str = ""
    has_known_motifs: bool = False


class _Place(NamedTuple):
    """Where a file lies: its name in messages, its run, and the number of folders or archives round it."""

    name: str
    run: str
    depth: int = 0

    def holding(self, content: Content | FormatError) -> Document:
        """Make the document that lies here."""
        if isinstance(content, FormatError):
            content = content.with_traceback(None)
        return Document(self.name, content, self.depth > 0, run=self.run)


# Opens one file of a folder or archive. A link that may not be followed has none.
_Opener = Callable[[_Place], list[Document]]
_Files = Sequence[tuple[str, _Opener | None]]


class Unpacker:
    """Gives the documents of one reading, and keeps what the user should be told about the choice.

    `notes` say which files were used. `passed_over` names the files that were not opened. `rankings` has,
    for each run that ranks its motifs in a separate file, the motifs' names in that order.
    """

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._runs = RunNames()
        self.notes: list[str] = []
        self.passed_over: list[str] = []
        self.rankings: dict[str, list[str]] = {}

    def documents(self, files: Sequence[tuple[str, Content]]) -> Iterator[Document]:
        """The documents of each `(name, content)` pair in turn. Each pair is a run, or holds several."""
        if len(files) >= _FEWEST_OF_A_FOLDER and (folder := self._as_one_folder(files)):
            yield from self._among(folder[1], _Place(folder[0], self._runs.new(folder[0])), "folder")
            return
        stems = [
            label(content.resolve().name) if isinstance(content, Path) and content.is_dir() else stem_of(name)
            for name, content in files
        ]
        for (name, content), run in zip(files, run_names([name for name, _ in files], stems), strict=True):
            place = _Place(name, self._runs.new(run))
            if isinstance(content, str):
                size = len(content) if content.isascii() else len(content.encode(errors="replace"))
                self._budget.spend(size)
                yield place.holding(plain_lines(content))
            elif isinstance(content, bytes):
                yield from self._in_bytes(content, place)
            elif content.is_dir():
                yield from self._among(self._files_in(content), place, "folder")
            else:
                yield from self._in_file(content, place)

    def _as_one_folder(self, files: Sequence[tuple[str, Content]]) -> tuple[str, _Files] | None:
        """If the files are one result folder's, given one by one, name that folder and list them."""
        from comparison.io.unpack.finder_folders import is_one_result

        paths = [PurePath(name) for name, _ in files]
        openers: dict[str, _Opener] = {}
        for path, (_, content) in zip(paths, files, strict=True):
            if isinstance(content, str) or path.parent != paths[0].parent or path.name in openers:
                return None
            openers[path.name] = (
                partial(self._in_bytes, content)
                if isinstance(content, bytes)
                else partial(self._in_listed_file, content)
            )
        if not is_one_result(list(openers)):
            return None
        return label(paths[0].parent.name) or "results", list(openers.items())

    def _files_in(self, folder: Path) -> _Files:
        """List a folder's files as a person would sort them. No link is followed out of the folder."""
        from comparison.io.unpack.finder_folders import is_clutter, natural_order

        top = folder.resolve()
        files: list[tuple[str, _Opener | None]] = []
        for parent, folders, names in os.walk(top):
            prefix = "".join(f"{part}/" for part in Path(parent).relative_to(top).parts)
            folders[:] = [name for name in folders if not is_clutter(f"{name}/")]
            links = [name for name in folders if Path(parent, name).is_symlink()]
            self._budget.spend_files(len(names))
            for name in (name for name in (*names, *links) if not is_clutter(name)):
                path = Path(parent, name)
                if path.is_symlink() and not Path(os.path.realpath(path)).is_relative_to(top):
                    files.append((prefix + name, None))
                elif os.path.isfile(path):  # noqa: PTH113 (Path raises where permission is lacking)
                    files.append((prefix + name, partial(self._in_listed_file, path)))
        return sorted(files, key=lambda file: natural_order(file[0]))

    def _in_listed_file(self, path: Path, place: _Place) -> list[Document]:
        try:
            return self._in_file(path, place)
        except OSError as error:
            return [place.holding(FormatError(f"The file cannot be read: {error.strerror}."))]

    def _in_file(self, path: Path, place: _Place) -> list[Document]:
        """Open a file. HDF5 stays on the disk, and so does a file whose first bytes show it is of no use."""
        with path.open("rb") as stream:
            head = stream.read(_HEAD)
            if head.startswith(HDF5) and path.is_file():
                return [place.holding(path)]
            try:
                inner = first_bytes(head)
                if not (is_compressed(inner) or _is_archive(inner) or inner.startswith((HDF5, NPY))):
                    check_not_binary(inner)
            except FormatError as error:
                return [place.holding(error)]
            return self._in_bytes(head + stream.read(self._budget.bytes_to_read), place)

    def _in_bytes(self, content: bytes, place: _Place) -> list[Document]:
        try:
            used = self._budget.used
            data = decompress(content, self._budget)
            if data.startswith((HDF5, NPY)):
                return [place.holding(data)]
            if not _is_archive(data):
                return [place.holding(decode(data))]
            if place.depth == DEEPEST:
                raise FormatError("There are too many archives inside one another. Unpack them first.")
            # What counts is the members. A nested archive counts too, or it could be padded at no cost.
            if place.depth == 0:
                self._budget.used = used
            return self._in_archive(data, place)
        except FormatError as error:
            return [place.holding(error)]

    def _in_archive(self, data: bytes, place: _Place) -> list[Document]:
        from comparison.io.unpack import archives, workbook

        members = archives.members_of(data, self._budget)
        paths = [member.path for member in members]
        if "xl/workbook.xml" in paths:
            parts = {path: unpack() for path, unpack in members if unpack}
            sheets = [(title, plain_lines(text)) for title, text in workbook.sheets_of(parts, self._budget)]
            if len(sheets) <= 1:
                return [place.holding("".join(text for _, text in sheets))]
            return [
                Document(f"{place.name}, sheet {title}".lstrip(", "), text, True, title, place.run)
                for title, text in sheets
            ]
        if "[Content_Types].xml" in paths or "mimetype" in paths:
            raise NotMotifsError(
                "This is an office document other than .xlsx. Save it as .xlsx, CSV or text."
            )
        files = [(path, unpack and partial(self._in_member, unpack)) for path, unpack in members]
        if paths == ["arr_0.npy"] and (opener := files[0][1]):
            # That is NumPy's name for an array that was given none.
            return opener(place._replace(depth=place.depth + 1))
        return list(self._among(files, place, "archive"))

    def _in_member(self, unpack: Callable[[], bytes], place: _Place) -> list[Document]:
        content = unpack()
        # It is charged afresh as it is decompressed.
        self._budget.used -= len(content)
        return self._in_bytes(content, place)

    def _among(self, files: _Files, place: _Place, noun: str) -> Iterator[Document]:
        """Give the documents of a folder or archive: first each finder's run, then the other files."""
        from comparison.io.unpack.finder_folders import select

        openers = {path: opener for path, opener in files if opener}
        selection = select(list(openers))
        links = [label(path) for path, opener in files if opener is None]
        about_links = (
            f"Links that lead out of the {noun} are not followed: {some_of(links)}. Give the real files."
            if links
            else ""
        )
        own = [label(path) for path in selection.own_output]
        if not selection.needed:
            cause = f"The {noun} holds no files of motifs."
            if own:
                cause = (
                    f"This {noun} is a report by motifweb, which is not read back as a whole. Give the "
                    "motifs that it was made from, or one file of it, such as named.meme or merged.meme."
                )
            elif selection.passed_over:
                cause = f"{cause[:-1]}, only {some_of([label(path) for path in selection.passed_over])}."
            yield place.holding(NotMotifsError(f"{cause} {about_links}".rstrip()))
            return
        if links:
            self.notes.append(about_links)
        if own:
            self.notes.append(f"motifweb's own output was not read: {some_of(own)}.")
        self.passed_over += map(label, selection.passed_over)
        is_only_run = len(selection.results) == 1 and not selection.loose and place.depth == 0
        roots = [_run_folder(each.root) or place.name for each in selection.results]
        names = run_names(roots, [label(root.rpartition("/")[2]) for root in roots])
        finders = Counter(each.root for each in selection.results)
        for folder, name in zip(selection.results, names, strict=True):
            if not _run_folder(folder.root):
                name = stem_of(place.name) if place.depth else place.run
            if finders[folder.root] > 1:
                name = f"{name} ({folder.layout.finder})"
            run = place.run if is_only_run else self._runs.new(name)
            yield from self._in_result_folder(folder, openers, _Place(place.name, run, place.depth + 1))
        loose = set(selection.loose)
        for path, opener in files:
            if opener and path in loose:
                yield from opener(_Place(path, place.run, place.depth + 1))

    def _in_result_folder(
        self, folder: "ResultFolder", openers: dict[str, _Opener], place: _Place
    ) -> list[Document]:
        """Give the documents of the first choice of files that is of use, and note which those are."""

        def opened(path: str) -> list[Document]:
            is_own_run = folder.layout.has_free_names and len(folder.choices[0].paths) > 1
            run = self._runs.new(stem_of(path)) if is_own_run else place.run
            return openers[path](_Place(path, run, place.depth))

        for source, paths in folder.choices:
            documents = [document for path in paths for document in opened(path)]
            if not source.needs or any(source.needs in str(each.content) for each in documents):
                break
        if folder.ranking:
            text = "".join(each.content for each in opened(folder.ranking) if isinstance(each.content, str))
            self.rankings[place.run] = PIPELINE_MOTIF.findall(text)
        self.notes.append(_what_was_read(folder, paths, place.run))
        return [each._replace(has_known_motifs=source.has_known_motifs) for each in documents]


def _is_archive(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06")) or data[257:262] == b"ustar"


def _run_folder(root: str) -> str:
    """The folder to name a run after: its own, unless the finder chose that name."""
    above, _, name = root.rstrip("/").rpartition("/")
    return above if name in _SUBFOLDER_NAMES else root.rstrip("/")


def _what_was_read(folder: "ResultFolder", paths: list[str], run: str) -> str:
    """Say which files of a result folder were used, and name any other that the user may have meant."""
    from comparison.io.unpack.finder_folders import is_written_by

    used, others = (
        [label(path.removeprefix(folder.root)) for path in each] for each in (paths, folder.others)
    )
    which = some_of(used) if len(used) <= 3 else f"{counted(len(used), 'file')}, {used[0]} to {used[-1]}"
    note = f"“{run}”" if run else "This"
    note += f" is a result folder of {folder.layout.finder}. Its motifs were read from {which}."
    known = next((path for path in others if path in ("knownResults.html", "knownResults.txt")), "")
    if known and not used[0].startswith("known"):
        note += f" For the known motifs that HOMER tested, give {known} on its own."
    strangers = [
        path for path in others if MOTIF_EXTENSION.search(path) and not is_written_by(folder.layout, path)
    ]
    if strangers:
        note += f" Files that {folder.layout.finder} did not write were not read: {some_of(strangers)}."
    return note
