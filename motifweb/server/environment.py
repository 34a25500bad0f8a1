"""Where the site finds its files, and how many cores it has.

Importing this module neither imports Django nor touches the disk.
"""

import contextlib
import math
import os
import sys
from pathlib import Path
from typing import Literal

PACKAGE = Path(__file__).resolve().parent.parent
CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")


class SettingError(Exception):
    """The site cannot run as it is configured. The message tells the operator what to change."""


def asset_folder(name: Literal["templates", "static"]) -> Path:
    """Find the folder of templates or static files: inside the package in a wheel, beside it in a clone."""
    inside = PACKAGE / name
    return inside if inside.is_dir() else PACKAGE.parent / name


def cores() -> int:
    """Count the cores that this process may use, which in a container can be far fewer than it sees."""
    if sys.platform != "linux":
        return os.cpu_count() or 1
    visible = len(os.sched_getaffinity(0))
    with contextlib.suppress(OSError, ValueError):  # With no quota, the first word is "max".
        quota, period = map(int, CPU_QUOTA.read_text().split())
        return min(visible, math.ceil(quota / period))
    return visible
