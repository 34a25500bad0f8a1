"""`motifweb manage`: Django's management commands, for an install that has no manage.py."""

import argparse
import os

from django.core.management import execute_from_command_line

from motifweb.cli.errors import CommandError
from motifweb.server.environment import SettingError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs=argparse.REMAINDER)


def run(arguments: argparse.Namespace) -> int:
    # A variable left over from another Django project must not point these commands at its database.
    os.environ["DJANGO_SETTINGS_MODULE"] = "motifweb.settings"
    try:
        execute_from_command_line(["motifweb manage", *arguments.words])
    except SettingError as error:
        raise CommandError(str(error)) from error
    return 0
