"""The page that has a tablet trust the laptop. It needs no sign-in, and holds nothing secret."""

from cryptography.hazmat.primitives import hashes, serialization
from cryptography.x509 import Certificate
from cryptography.x509.oid import NameOID
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import render

from weirlog.accounts.loopback import is_loopback
from weirlog.installation.lan.addresses import lan_addresses, local_name, plain_port, welcome_url
from weirlog.installation.lan.certificates import authority
from weirlog.web.qr import qr_code


def welcome(request: HttpRequest) -> HttpResponse:
    trusted = _authority()
    host, port = settings.LAN
    addresses, at_laptop = lan_addresses(host), is_loopback(request)
    address = addresses[0] if at_laptop else split_domain_port(request.get_host())[0]
    context = {
        "at_laptop": at_laptop,
        "welcome_url": welcome_url(address, port),
        "qr": qr_code(welcome_url(address, port)),
        "other_urls": [welcome_url(other, port) for other in addresses[1:]],
        "secure_url": f"https://{address}:{port}/field/",
        "named_url": f"https://{local_name()}:{port}/field/",
        "plain_url": f"http://{address}:{plain_port(port)}/field/",
        "authority": trusted.subject.get_attributes_for_oid(NameOID.COMMON_NAME)[0].value,
        "fingerprint": trusted.fingerprint(hashes.SHA256()).hex(" ").upper(),
    }
    return render(request, "lan/welcome.html", context)


def certificate(request: HttpRequest) -> HttpResponse:
    der = _authority().public_bytes(serialization.Encoding.DER)
    # An iPad offers to install this type. Android would refuse it, and must save it as a file instead.
    android = "android" in request.GET
    return HttpResponse(der, "application/octet-stream" if android else "application/x-x509-ca-cert")


def _authority() -> Certificate:
    if not settings.LAN:
        raise Http404
    return authority()[0]


def shareable_url(request: HttpRequest, path: str) -> str:
    """An address for another device, even when the request came from the laptop's own browser."""
    if settings.LAN and is_loopback(request):
        host, port = settings.LAN
        return f"https://{lan_addresses(host)[0]}:{port}{path}"
    return request.build_absolute_uri(path)
