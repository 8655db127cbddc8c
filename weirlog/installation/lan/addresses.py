"""The addresses at which tablets can reach this laptop."""

import ipaddress
import re
import socket

import ifaddr

from weirlog.installation.ports import EVERY_ADDRESS, LOOPBACK

_VIRTUAL_ADAPTER = re.compile(
    "docker|^br-|veth|virbr|vmnet|vmware|virtual|vbox|hyper-v|tun|tap", re.IGNORECASE
)


def lan_addresses(host: str) -> list[str]:
    """Those at which a server on `host` answers, the likeliest first. With no network, loopback."""
    if host != EVERY_ADDRESS:
        return [socket.gethostbyname(host)]
    ranked = [
        (
            bool(_VIRTUAL_ADAPTER.search(adapter.nice_name)),
            address.is_link_local,
            not address.is_private,
            str(address),
        )
        for adapter in ifaddr.get_adapters()
        for address in (ipaddress.ip_address(each.ip) for each in adapter.ips if isinstance(each.ip, str))
        if not address.is_loopback
    ]
    return [address for *_, address in sorted(ranked)] or [LOOPBACK]


def local_name() -> str:
    """The name that multicast DNS gives this laptop. It stays the same when the address changes."""
    label = re.sub("[^a-z0-9-]", "", socket.gethostname().partition(".")[0].lower())[:63].strip("-")
    return f"{label or 'weirlog'}.local"


def plain_port(secure_port: int) -> int:
    return secure_port + 1


def welcome_url(address: str, secure_port: int) -> str:
    """On plain HTTP, since a tablet that opens it does not trust the laptop yet."""
    return f"http://{address}:{plain_port(secure_port)}/lan/"
