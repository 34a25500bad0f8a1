"""What one reading may use up, summed over all of its files."""

from dataclasses import dataclass

from comparison.errors import LimitError

# Far beyond any motif. It bounds the work on a table that is something else.
WIDEST = 10_000
MOST_FILES = 50_000
# Time goes with lines and tags rather than bytes, and real files spend more than this on each.
_BYTES_A_LINE = 16


@dataclass
class Budget:
    """With no `max_bytes`, nothing is refused."""

    max_bytes: int | None = None
    used: int = 0
    lines: int = 0
    files: int = 0

    @property
    def bytes_to_read(self) -> int:
        """An argument for `read` that gets one byte more than may be spent, if there is that much."""
        return -1 if self.max_bytes is None else self.max_bytes - self.used + 1

    def spend(self, size: int) -> None:
        self.used += size
        if self.max_bytes is not None and self.used > self.max_bytes:
            raise LimitError(
                f"The input is larger than the limit of {_size(self.max_bytes)}, counted after decompression."
            )

    def spend_lines(self, count: int, noun: str = "lines") -> None:
        self.lines += count
        if self.max_bytes is not None and self.lines > (
            most := max(self.max_bytes // _BYTES_A_LINE, 100_000)
        ):
            raise LimitError(f"The input has more than the limit of {most:,} {noun}.")

    def spend_files(self, count: int) -> None:
        self.files += count
        if self.max_bytes is not None and self.files > MOST_FILES:
            raise LimitError(f"The input holds more than the limit of {MOST_FILES:,} files.")


def _size(size: int) -> str:
    for unit in (10**6, 2**20):
        if size >= unit and size % unit == 0:
            return f"{size // unit:,} MB"
    return f"{size:,} bytes"
