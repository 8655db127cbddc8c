"""`weirlog serve --lan`, as the parent process sees it."""

import io
import sys
import time
from collections.abc import Callable

import segno

from weirlog.installation.lan.addresses import lan_addresses, local_name, plain_port, welcome_url
from weirlog.installation.lan.certificates import issue_server_certificate, needs_renewal
from weirlog.installation.ports import LOOPBACK, own_address

_LOOK_EVERY_SECONDS = 5


class Camp:
    def __init__(self, host: str, port: int) -> None:
        self._host, self._port = host, port
        self._addresses = lan_addresses(host)
        self.certificate = issue_server_certificate(self._addresses, local_name())
        self._issued_at = time.time()

    @property
    def own_url(self) -> str:
        """For the laptop's own browser, which need not trust the authority."""
        return f"http://{own_address(self._host)}:{plain_port(self._port)}"

    def directions(self) -> str:
        address = self._addresses[0]
        url = welcome_url(address, self._port)
        lines = [
            f"For tablets it is at https://{address}:{self._port}/",
            f"On each new tablet, scan this or open {url}",
        ]
        if address == LOOPBACK:
            lines.insert(0, "No tablet can reach this laptop until it joins a network.")
        return "\n".join([*lines, _drawn(url)])

    def catch_up(self) -> bool:
        """Whether the laptop has a new certificate, for a new address or a new date."""
        addresses = lan_addresses(self._host)
        if set(addresses) <= {*self._addresses, LOOPBACK} and not needs_renewal(self._issued_at):
            return False
        issue_server_certificate(addresses, local_name())
        self._addresses, self._issued_at = addresses, time.time()
        return True

    def follow_network(self, reload: Callable[[], None]) -> None:
        """A laptop is often started before its hotspot is."""
        while True:
            time.sleep(_LOOK_EVERY_SECONDS)
            if self.catch_up():
                reload()
                print(f"This laptop has a new address or date.\n{self.directions()}", flush=True)


def _drawn(url: str) -> str:
    drawing = io.StringIO()
    segno.make(url, micro=False).terminal(drawing, compact=True, border=2)
    try:
        drawing.getvalue().encode(sys.stdout.encoding)
    except UnicodeEncodeError:
        return "That page shows the code."
    return drawing.getvalue()
