"""Limit the bytes, lines and files that one reading may use up, summed over all of its files."""

from dataclasses import dataclass

from comparison.errors import LimitError

# Far beyond any motif. It bounds the work on a table that is something else.
WIDEST = 10_000
MOST_FILES = 50_000
MOST_PROCESSES = 5
# Time goes with lines rather than bytes, so each kind of line is allowed once for this many of `max_bytes`.
# Real files spend more bytes than that on each.
_BYTES_A_LINE = 20
_BYTES_A_TEXT_LINE = 100
_ALWAYS_ALLOWED = 50_000


@dataclass
class Budget:
    """Counts what a reading has used, and raises `LimitError` past a limit.

    Without `max_bytes`, none apply.
    """

    max_bytes: int | None = None
    used: int = 0
    lines: int = 0
    text_lines: int = 0
    files: int = 0
    processes: int = 0

    @property
    def bytes_to_read(self) -> int:
        """The size to ask `read` for: one byte more than is left, so that an excess is noticed."""
        return -1 if self.max_bytes is None else self.max_bytes - self.used + 1

    def spend(self, size: int) -> None:
        """Count this many bytes."""
        self.used += size
        if self.max_bytes is not None and self.used > self.max_bytes:
            raise LimitError(
                f"The input is larger than the limit of {_size(self.max_bytes)}, "
                "counted after decompression.",
                kind="size",
            )

    def spend_lines(self, count: int, noun: str = "lines") -> None:
        """Count rows of numbers, or other cheap items that `noun` names in the error."""
        self.lines += count
        self._check(self.lines, _BYTES_A_LINE, noun)

    def spend_text_lines(self, count: int = 1) -> None:
        """Count headings, strings and other lines of text, which take longer to judge than numbers."""
        self.text_lines += count
        if self.text_lines > _ALWAYS_ALLOWED:
            self._check(self.text_lines, _BYTES_A_TEXT_LINE, "lines of headings or strings")

    def _check(self, count: int, bytes_each: int, noun: str) -> None:
        if self.max_bytes is not None and count > (
            most := max(self.max_bytes // bytes_each, _ALWAYS_ALLOWED)
        ):
            raise LimitError(f"The input has more than the limit of {most:,} {noun}.", kind="size")

    def spend_files(self, count: int) -> None:
        """Count files, or other items that each cost as much to open."""
        self.files += count
        if self.max_bytes is not None and self.files > MOST_FILES:
            raise LimitError(f"The input holds more than the limit of {MOST_FILES:,} files.", kind="size")

    def spend_processes(self) -> None:
        """Count one HDF5 file. Each is read by a process of its own, which takes a while to start."""
        self.processes += 1
        if self.max_bytes is not None and self.processes > MOST_PROCESSES:
            raise LimitError(
                f"The input holds more than the limit of {MOST_PROCESSES} HDF5 files.", kind="size"
            )


def _size(size: int) -> str:
    for unit in (10**6, 2**20):
        if size >= unit and size % unit == 0:
            return f"{size // unit:,} MB"
    return f"{size:,} bytes"
