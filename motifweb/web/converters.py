"""The parts of a route that are neither numbers nor slugs."""

import re

from django.urls.converters import StringConverter

# Servers and browsers rewrite slashes, backslashes and lone dots in a path, even when percent-encoded.
_UNSAFE = re.compile(r"[/\\%~\x00-\x1f\x7f]|^\.(?=\.?$)")


class FileName(StringConverter):
    """The name of a download, such as matches.csv."""

    regex = r"[a-z-]+\.[a-z]+"


class AnyName(StringConverter):
    """A motif's id, or a factor's or family's name, with ~2F for a slash and likewise for other hazards."""

    def to_python(self, value: str) -> str:
        return re.sub("~([0-7][0-9A-F])", lambda match: chr(int(match[1], 16)), value)

    def to_url(self, value: object) -> str:
        return _UNSAFE.sub(lambda match: f"~{ord(match[0]):02X}", str(value))
