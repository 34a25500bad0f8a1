"""What a command raises to end with a message."""

from collections.abc import Iterator
from contextlib import contextmanager


class CommandError(Exception):
    """A failure that the user can mend. The message is shown as it stands."""


class UsageError(CommandError):
    """A command line that cannot be understood."""


@contextmanager
def attempt(action: str) -> Iterator[None]:
    """Report the system's refusal as "Cannot <action>: <reason>"."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CommandError(f"Cannot {action}: {(error.strerror or str(error)).lower()}.") from error
