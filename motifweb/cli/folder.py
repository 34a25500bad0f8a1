"""An output folder that ends up with whole files, or is left as it was found."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TextIO

from motifweb.cli.errors import CommandError, attempt


@contextmanager
def output_folder(folder: Path) -> Iterator[None]:
    """Make the folder and its parents. If the work fails, remove those that were made."""
    with attempt(f"make the folder {folder}"):
        if folder.exists() and not folder.is_dir():
            raise CommandError(f"“{folder}” is a file, so it cannot be the output folder.")
        made = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        with attempt(f"make the folder {folder}"):
            folder.mkdir(parents=True, exist_ok=True)
        yield
    except BaseException:
        for path in made:
            with suppress(OSError):
                path.rmdir()
        raise


@contextmanager
def whole_files(paths: Sequence[Path]) -> Iterator[list[TextIO]]:
    """Open files that get their names only once all are complete, so a failure spares earlier results.

    They are opened at once, so that a place that cannot be written is found before the work starts.
    """
    drafts: dict[Path, Path] = {}
    try:
        with attempt(f"write {' and '.join(map(str, paths))}"), ExitStack() as stack:
            files = [stack.enter_context(_open(path, drafts)) for path in paths]
            yield files
        for draft, path in drafts.items():
            with attempt(f"write {path}"):
                draft.replace(path)
    finally:
        for draft in drafts:
            with suppress(OSError):
                draft.unlink()


def _open(path: Path, drafts: dict[Path, Path]) -> TextIO:
    with attempt(f"write {path}"):
        # A link, a pipe or a device, such as /dev/stdout, must not be replaced, and is written directly.
        if not path.is_symlink() and (path.is_file() or not path.exists()):
            final = path
            path = final.with_name(f"{final.name}.{os.getpid()}.part")
            drafts[path] = final
        return path.open("w", encoding="utf-8", errors="backslashreplace", newline="\n")
