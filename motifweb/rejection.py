"""How the site refuses a request, whether it came from a form or from the API."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.http import HttpResponse

from comparison import ComparisonError, FormatError, LimitError
from motifweb.server.throttling import Refused

COMMAND_LINE = "The motifweb command line, on your own computer, has no such limit."
_LIFTED_ON_THE_COMMAND_LINE = ("size", "motifs")


class Rejection(Exception):
    """A request that was not carried out. `field` names the input at fault, if one is."""

    def __init__(self, message: str, *, field: str = "", status: int = 422, retry_after: int = 0) -> None:
        super().__init__(message)
        self.message = message
        self.field = field
        self.status = status
        self.retry_after = retry_after

    def stamp(self, response: HttpResponse) -> HttpResponse:
        """Give a response this rejection's status and Retry-After header."""
        response.status_code = self.status
        if self.retry_after:
            response["Retry-After"] = self.retry_after
        return response

    @property
    def is_unreadable(self) -> bool:
        """Whether the cause was input that could not be read as motifs."""
        return isinstance(self.__cause__, FormatError)


def over_limit(message: str, field: str = "") -> Rejection:
    """Make the rejection for one of the site's own limits, which the command line does not have."""
    return Rejection(f"{message} {COMMAND_LINE}", field=field, status=413)


@contextmanager
def rejecting(field: str = "") -> Iterator[None]:
    """Turn bad input, and a refusal by throttling, into a `Rejection` that blames this field."""
    try:
        yield
    except ComparisonError as error:
        message = as_sentence(str(error), capital=not getattr(error, "source", ""))
        if not isinstance(error, LimitError):
            raise Rejection(message, field=field) from error
        if error.kind in _LIFTED_ON_THE_COMMAND_LINE:
            raise over_limit(message, field) from error
        if error.kind == "width":
            message += (
                " Leave that motif out, or make it shorter. The option “Trim uninformative flanks” may do so."
            )
        raise Rejection(message, field=field, status=413) from error
    except Refused as refusal:
        raise Rejection(str(refusal), status=refusal.status, retry_after=refusal.retry_after) from None


def as_sentence(text: str, *, capital: bool = True) -> str:
    """Give a message a capital letter and a full stop."""
    text = text[:1].upper() + text[1:] if capital else text
    return text if text.endswith((".", "?")) else f"{text}."
