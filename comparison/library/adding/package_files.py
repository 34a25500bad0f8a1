"""Read data files out of a wheel or a source archive, in memory."""

import io
import tarfile
import zipfile

import numpy as np

from comparison.alphabet import Floats


def read_files(package: bytes, *endings: str) -> list[bytes]:
    """Read the file whose path has each ending. The package's checked hash shows that they are there."""
    if package.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(package)) as wheel:
            found = {
                end: wheel.read(name) for name in wheel.namelist() for end in endings if name.endswith(end)
            }
    else:
        with tarfile.open(fileobj=io.BytesIO(package)) as tar:
            found = {
                end: file.read()
                for member in tar
                for end in endings
                if member.name.endswith(end) and (file := tar.extractfile(member))
            }
    return [found[ending] for ending in endings]


def matrices_in(content: bytes) -> dict[str, Floats]:
    """Read matrices that have a row for each position, by the name in the `>` line above each."""
    blocks = (block.strip().splitlines() for block in f"\n{content.decode()}".split("\n>")[1:])
    return {
        heading.split("\t")[0]: np.array(
            [row.split() for row in rows if not row.startswith("#")], dtype=float
        )
        for heading, *rows in blocks
    }
