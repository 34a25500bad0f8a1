"""Log lines that say where something went wrong, and nothing of what a user sent.

An unpublished motif is confidential, and a result's id is the key to it. Either can turn up in a path or in
an exception's message, so neither is ever printed. The site's own loggers must keep to the same rule.
"""

import errno
import logging
import re
import traceback
from pathlib import Path

_ADVICE = {
    "django.security.DisallowedHost": "The request's host name is not in MOTIFWEB_ALLOWED_HOSTS.",
    "django.security.csrf": "A form failed its CSRF check. If all do, see docs/deploy.md on proxies.",
}
_METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS")


class PrivateFormatter(logging.Formatter):
    """Formats log records without the paths and messages that could hold users' data."""

    def format(self, record: logging.LogRecord) -> str:
        line = f"{self.formatTime(record)} {record.levelname} {record.name}: {_message(record)}"
        error = record.exc_info[1] if record.exc_info else None
        if error is None or record.name.startswith("django.security"):
            return line
        return f"{line}\n{_trace(error)}"


def _message(record: logging.LogRecord) -> str:
    """Return a record's message if it is known to be safe, and otherwise a description of its source."""
    if record.name.partition(".")[0] == "motifweb" or record.name == "comparison.kernel":
        return record.getMessage()
    if record.name in _ADVICE:
        return _ADVICE[record.name]
    if record.name == "py.warnings" and (place := re.match(r".*?\.py:\d+: \w+", record.getMessage())):
        return place[0]
    request = getattr(record, "request", None)
    if request is not None and hasattr(request, "resolver_match"):
        method = request.method if request.method in _METHODS else "request for"
        route = f"/{request.resolver_match.route}" if request.resolver_match else "an unrouted path"
        return f"{getattr(record, 'status_code', 'Error')} on {method} {route}"
    return f"see line {record.lineno} of {Path(record.pathname).name} (the text may hold users' data)"


def _trace(error: BaseException | None) -> str:
    """Format a traceback, causes first, with each exception's type and code but not its message."""
    parts, seen = [], set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        frames = "".join(traceback.format_tb(error.__traceback__))
        parts.append(f"{frames}{type(error).__module__}.{type(error).__qualname__}{_code(error)}")
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
    return "\nwhich led to:\n".join(reversed(parts))


def _code(error: BaseException) -> str:
    if isinstance(error, OSError) and error.errno and error.errno in errno.errorcode:
        return f" ({errno.errorcode[error.errno]})"
    code = getattr(error, "sqlite_errorname", None) or getattr(error, "sqlstate", None)
    return f" ({code})" if code else ""
