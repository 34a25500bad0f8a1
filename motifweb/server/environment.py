"""Where the site finds its files, and where it may write.

Importing this module neither imports Django nor touches the disk.
"""

import contextlib
import math
import os
import sys
import tempfile
from pathlib import Path
from typing import Literal

import platformdirs

PACKAGE = Path(__file__).resolve().parent.parent
CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")


class SettingError(Exception):
    """The site cannot run as it is configured. The message tells the operator what to change."""


def asset_folder(name: Literal["templates", "static"]) -> Path:
    """The folder is inside the package in a wheel, and beside it in a checkout."""
    inside = PACKAGE / name
    return inside if inside.is_dir() else PACKAGE.parent / name


def data_folder() -> Path:
    chosen = os.environ.get("MOTIFWEB_DATA_DIR", "").strip()
    if chosen:
        return Path(chosen).expanduser().resolve()
    return platformdirs.user_data_path("motifweb", appauthor=False)


def place_caches() -> None:
    """Keep compiled kernels and the font list in the data folder when their usual places are read-only.

    Otherwise each start would compile again. Call this before a kernel is called or Matplotlib is imported.
    """
    user_cache = platformdirs.user_cache_path()
    kernels_have_a_place = can_write(PACKAGE.parent / "comparison" / "__pycache__") or can_write(user_cache)
    if not kernels_have_a_place:
        os.environ.setdefault("NUMBA_CACHE_DIR", str(data_folder() / "cache" / "numba"))
    if not (can_write(user_cache) and can_write(platformdirs.user_config_path())):
        os.environ.setdefault("MPLCONFIGDIR", str(data_folder() / "cache" / "matplotlib"))


def can_write(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def cores() -> int:
    """How many this process may use, which in a container can be far fewer than it sees."""
    if sys.platform != "linux":
        return os.cpu_count() or 1
    visible = len(os.sched_getaffinity(0))
    with contextlib.suppress(OSError, ValueError):  # With no quota, the first word is "max".
        quota, period = map(int, CPU_QUOTA.read_text().split())
        return min(visible, math.ceil(quota / period))
    return visible
