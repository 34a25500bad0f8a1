"""Take an added database off the site."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from motifweb.models import AddedDatabase


class Command(BaseCommand):
    help = "Remove a database made by add_database. Stored results keep their own copies of its motifs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", help="the name that add_database was given")

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        removed, _ = AddedDatabase.objects.filter(name=name).delete()
        if not removed:
            names = ", ".join(AddedDatabase.objects.values_list("name", flat=True)) or "none"
            raise CommandError(f"No added database is named “{name}”. Added databases: {names}.")
        self.stdout.write(f"Removed {name}.")
