"""Add a database of motifs to the site's own storage."""

from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.db import transaction

from comparison import ComparisonError, Database, parse_motifs
from comparison.alphabet import ALPHABETS
from comparison.library import current_catalogue
from motifweb.models import AddedDatabase, pack

DETAILS = ("title", "version", "licence", "citation", "homepage")


class Command(BaseCommand):
    help = "Add motif files, in any readable format, as a database that every visitor can search."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", help="the name for the API and the command; use letters, digits, - and _")
        parser.add_argument("files", nargs="+", type=Path, help="the motif files")
        parser.add_argument("--title", default="", help="shown on the search page (default: the name)")
        # Django itself takes --version.
        parser.add_argument("--release", dest="version", default="", help="the database's version")
        parser.add_argument("--licence", default="", help="the terms under which the motifs may be used")
        parser.add_argument("--citation", default="", help="quoted in each result's methods paragraph")
        parser.add_argument("--homepage", default="", help="the address of the database's own website")
        parser.add_argument(
            "--alphabet", choices=list(ALPHABETS), help="the alphabet, if the files do not say"
        )
        parser.add_argument(
            "--layout",
            choices=["rows", "columns"],
            help="whether each position of a motif is a row or a column",
        )
        parser.add_argument(
            "--lines",
            choices=["sites", "motifs"],
            help="whether sequences of equal length are the sites of one motif, or separate motifs",
        )
        parser.add_argument("--replace", action="store_true", help="replace a database of this name")

    def handle(self, *args: Any, **options: Any) -> None:
        name = options["name"]
        taken = current_catalogue(with_site=False).databases.get(name)
        # One that is there already may be older than the database that shares its name.
        if taken and not AddedDatabase.objects.filter(name=name).exists():
            kind = "a bundled" if taken.bundled else "an installed"
            raise CommandError(f"“{name}” is {kind} database. Choose another name.")
        database = self.read(options)
        row = AddedDatabase(
            name=name,
            alphabet=database.alphabet.name,
            size=len(database),
            data=pack([replace(motif, database=name).to_dict() for motif in database]),
            **{detail: options[detail] for detail in DETAILS} | {"title": options["title"] or name},
        )
        try:
            row.clean_fields()
        except ValidationError as error:
            faults = [f"{field}: {' '.join(messages)}" for field, messages in error.message_dict.items()]
            raise CommandError(" ".join(faults)) from None
        with transaction.atomic():
            existing = AddedDatabase.objects.filter(name=name)
            if existing.exists() and not options["replace"]:
                raise CommandError(f"A database named “{name}” exists. Add --replace to replace it.")
            existing.delete()
            row.save()
        self.stdout.write(f"Added {name}: {len(database):,} {database.alphabet.label} motifs.")

    def read(self, options: dict[str, Any]) -> Database:
        try:
            files = [(path.name, path.read_bytes()) for path in options["files"]]
            reading = parse_motifs(files, **{key: options[key] for key in ("alphabet", "layout", "lines")})
            for warning in reading.warnings:
                self.stderr.write(warning)
            return Database(reading.motifs)
        except (OSError, ComparisonError) as error:
            raise CommandError(error) from None
