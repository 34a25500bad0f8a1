"""Name the run that a file or folder holds."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from comparison.io.text import label

_EXTENSIONS = re.compile(r"(?:\.all(?=\.motifs))?(?:\.[A-Za-z]\w{0,7})?(?:\.(?:gz|bz2|xz))?$")
_SEPARATOR = re.compile(r"[/\\]")


def stem_of(path: str) -> str:
    """A file's name without its folders and extensions.

    >>> stem_of("results/ctcf.meme.gz"), stem_of("run.tar.gz")
    ('ctcf', 'run')
    """
    return label(_EXTENSIONS.sub("", _SEPARATOR.split(path[-300:])[-1], count=1))


def run_names(paths: Sequence[str], stems: Sequence[str]) -> list[str]:
    """Name each path by its stem or, where several share one, by the nearest folder that differs.

    >>> run_names(["wt/out/streme.txt", "ko/out/streme.txt", "ctcf.meme"], ["streme", "streme", "ctcf"])
    ['wt', 'ko', 'ctcf']
    """
    sharing = defaultdict(list)
    for index, stem in enumerate(stems):
        sharing[stem].append(index)
    names = list(stems)
    for indexes in sharing.values():
        # Each path's parts, from the end. The file's whole name is the last resort.
        parts = [_SEPARATOR.split(paths[index].rstrip("/\\"))[::-1] for index in indexes]
        for level in [*range(1, min(map(len, parts))), 0] if len(indexes) > 1 else ():
            if len({each[level] for each in parts}) == len(indexes):
                for index, each in zip(indexes, parts, strict=True):
                    names[index] = label(each[level])
                break
    return names


class RunNames:
    """Hands out names, and numbers any that was handed out before."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def new(self, name: str) -> str:
        """Give the name, with a number after it if it is already in use."""
        self._uses[name] += 1
        return self.new(f"{name} ({self._uses[name]})") if name and self._uses[name] > 1 else name
