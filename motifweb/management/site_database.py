"""The check that a command is working on the database of a real site."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import CommandError
from django.db import Error, connection

from motifweb.models import Result


@contextmanager
def site_database() -> Iterator[None]:
    """Report a database's failure in a line, and refuse a database that no site has used.

    Run without the server's environment, a command would otherwise succeed on a new, empty one.
    """
    name = connection.settings_dict["NAME"]
    try:
        if Result._meta.db_table not in connection.introspection.table_names():
            raise CommandError(
                f"The database {name} holds no motifweb site. Set MOTIFWEB_DATA_DIR or DATABASE_URL as "
                "they are set for the server."
            )
        yield
    except Error as error:
        raise CommandError(f"The database {name} answered: {error}") from None
