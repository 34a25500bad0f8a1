"""Give the site a database of the operator's."""

import tempfile
from pathlib import Path

from django.core.management import call_command


def add(name, text, *flags):
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "motifs").write_text(text, encoding="utf-8")
        call_command("add_database", name, Path(folder) / "motifs", *flags)
