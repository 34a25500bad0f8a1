"""Middleware for all requests: trust in proxies, security headers and compression."""

import ipaddress
import re
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.middleware.gzip import GZipMiddleware

Handler = Callable[[HttpRequest], HttpResponseBase]
Address = ipaddress.IPv4Address | ipaddress.IPv6Address

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_TEXT_TYPES = ("text/", "application/json", "image/svg+xml")


def parse_address(text: str) -> Address | None:
    """Read an IP address, or return None. Some gateways add a port: 192.0.2.7:5123 or [2001:db8::7]:5123."""
    found = re.fullmatch(r"\[(.*)\](?::\d+)?|([\d.]+):\d+", text.strip())
    try:
        address = ipaddress.ip_address("".join(found.groups("")) if found else text.strip())
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _is_proxy(address: Address | None) -> bool:
    return address is not None and any(address in network for network in settings.TRUSTED_PROXIES)


def trust_proxy(get_response: Handler) -> Handler:
    """Take the client's address and scheme from a configured proxy's headers, and from nobody else's."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        meta = request.META
        if _is_proxy(parse_address(meta.get("REMOTE_ADDR", ""))):
            if meta.get("HTTP_X_FORWARDED_PROTO", "").split(",")[-1].strip() == "https":
                meta["wsgi.url_scheme"] = "https"
            # Each proxy appends its peer's address. Entries left of an untrusted one may be forged.
            for hop in reversed(meta.get("HTTP_X_FORWARDED_FOR", "").split(",")):
                address = parse_address(hop)
                if address is not None:
                    meta["REMOTE_ADDR"] = str(address)
                if not _is_proxy(address):
                    break
        return get_response(request)

    return middleware


def content_policy(get_response: Handler) -> Handler:
    """Forbid inline code and other hosts, unless the view has set a policy of its own."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        response.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        response.setdefault("Permissions-Policy", "camera=(), geolocation=(), microphone=()")
        return response

    return middleware


class CompressText(GZipMiddleware):
    """Gzips whole text responses. PNG, PDF and zip files are compressed already."""

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        has_whole_body = response.status_code not in (206, 304) and request.method != "HEAD"
        if has_whole_body and response.get("Content-Type", "").startswith(_TEXT_TYPES):
            return super().process_response(request, response)
        return response
