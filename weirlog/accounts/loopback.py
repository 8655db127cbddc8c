"""Whether a request comes from someone at this machine."""

import ipaddress

from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port

_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP")


def is_loopback(request: HttpRequest) -> bool:
    """A proxy or a tunnel connects from loopback too, but names another host or says whom it acts for."""
    try:
        address = ipaddress.ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return False
    return (
        address.is_loopback
        and split_domain_port(request.get_host())[0] in settings.LOOPBACK_HOSTS
        and not any(header in request.headers for header in _PROXY_HEADERS)
    )
