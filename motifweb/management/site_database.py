"""The check that a command is working on the database of a real site."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import CommandError
from django.db import Error, connection

from motifweb.models import Result


@contextmanager
def site_database() -> Iterator[None]:
    """Refuse a database that no site has used, and report a database's failure in one line.

    Without the server's environment, a command would otherwise succeed on a new, empty database.
    """
    name = connection.settings_dict["NAME"]
    try:
        if Result._meta.db_table not in connection.introspection.table_names():
            raise CommandError(
                f"The database {name} holds no motifweb site. Give MOTIFWEB_DATA_DIR or DATABASE_URL "
                "the same value that the server has."
            )
        yield
    except Error as error:
        raise CommandError(f"The database {name} answered: {error}") from None
