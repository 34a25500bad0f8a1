"""Delete old results."""

from argparse import ArgumentParser
from datetime import timedelta
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from motifweb.management.site_database import site_database
from motifweb.models import Result

# Each batch is a transaction, and a short one, so that the site can save results in between.
BATCH = 100
MAX_DAYS = 100_000


class Command(BaseCommand):
    help = "Delete the results older than a number of days. Their links stop working."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--older-than", type=int, required=True, metavar="DAYS", help="the age; 0 deletes every result"
        )
        parser.add_argument("--dry-run", action="store_true", help="count them, and delete nothing")

    def handle(self, *args: Any, older_than: int, dry_run: bool, **options: Any) -> None:
        if not 0 <= older_than <= MAX_DAYS:
            raise CommandError(f"--older-than takes a number of days from 0 to {MAX_DAYS}, not {older_than}.")
        cutoff = timezone.now() - timedelta(days=older_than)
        old = Result.objects.filter(created__lt=cutoff)
        with site_database():
            count, total = old.count(), Result.objects.count()
            while not dry_run and (batch := list(old.values_list("pk", flat=True)[:BATCH])):
                Result.objects.filter(pk__in=batch).delete()
        verb = "Would delete" if dry_run else "Deleted"
        self.stdout.write(
            f"{verb} {count:,} of {total:,} results: those made before {cutoff:%Y-%m-%d %H:%M} UTC."
        )
