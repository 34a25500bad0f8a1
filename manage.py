#!/usr/bin/env python
"""Django's management commands. An installed package offers the same as `motifweb manage`."""

import os
import sys

from django.core.management import execute_from_command_line

from motifweb.server.environment import SettingError

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "motifweb.settings")
    try:
        execute_from_command_line(sys.argv)
    except SettingError as error:
        sys.exit(str(error))
