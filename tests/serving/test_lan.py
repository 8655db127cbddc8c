"""`weirlog serve --lan`, kept to loopback."""

import datetime
import ipaddress
import socket
import ssl
from types import SimpleNamespace

import ifaddr
import pytest
from cryptography import x509
from cryptography.x509 import verification
from playwright.sync_api import expect

from tests.fixtures.browser import serious_faults
from tests.fixtures.projects import PASSWORD, client_of
from weirlog.installation.lan import addresses
from weirlog.installation.lan.camp import Camp
from weirlog.installation.lan.certificates import authority, issue_server_certificate


@pytest.fixture
def adapters(monkeypatch, tmp_path):
    """The laptop's network adapters: a name for each address."""
    monkeypatch.setenv("WEIRLOG_HOME", str(tmp_path))
    present = {"127.0.0.1": "lo"}

    def listed():
        return [SimpleNamespace(nice_name=name, ips=[SimpleNamespace(ip=ip)]) for ip, name in present.items()]

    monkeypatch.setattr(ifaddr, "get_adapters", listed)
    return present


def verify(path, trusted, subject):
    verifier = (
        verification.PolicyBuilder().store(verification.Store([trusted])).build_server_verifier(subject)
    )
    return verifier.verify(x509.load_pem_x509_certificate(path.read_bytes()), [])[0]


def at(address):
    return x509.IPAddress(ipaddress.ip_address(address))


def test_the_authority_outlasts_changes_of_address(adapters):
    camp = Camp("0.0.0.0", 8000)
    trusted, _ = authority()
    assert "until it joins a network" in camp.directions()
    assert not camp.catch_up()
    adapters["192.168.8.20"] = "wlan0"
    assert camp.catch_up()
    assert "http://192.168.8.20:8001/lan/" in camp.directions()
    verify(camp.certificate, trusted, at("192.168.8.20"))

    del adapters["192.168.8.20"]
    adapters["10.0.0.7"] = "wlan0"
    restarted = Camp("0.0.0.0", 8000)
    certificate = verify(restarted.certificate, trusted, at("10.0.0.7"))
    verify(restarted.certificate, trusted, x509.DNSName(addresses.local_name()))
    assert certificate.not_valid_after_utc - certificate.not_valid_before_utc <= datetime.timedelta(days=398)


def test_the_authority_cannot_vouch_for_a_public_name(adapters):
    forged = issue_server_certificate([], "bank.example.org")
    with pytest.raises(verification.VerificationError, match="name constraint"):
        verify(forged, authority()[0], x509.DNSName("bank.example.org"))


def test_the_wifi_is_offered_before_virtual_adapters(adapters):
    adapters.update({"172.17.0.1": "docker0", "169.254.3.3": "eth0", "192.168.8.20": "Wi-Fi"})
    assert addresses.lan_addresses("0.0.0.0") == ["192.168.8.20", "169.254.3.3", "172.17.0.1"]


def test_the_welcome_page_exists_only_with_lan(client, db):
    assert client.get("/lan/").status_code == client.get("/lan/weirlog-authority.crt").status_code == 404


def test_an_invitation_made_at_the_laptop_opens_on_a_tablet(adapters, settings, people):
    settings.LAN, adapters["192.168.8.20"] = ("0.0.0.0", 8000), "wlan0"
    fields = {"invite": "yes", "name": "Night crew", "role": "crew"}
    page = client_of(people.admin).post("/p/bear-creek/setup/members/", fields, HTTP_HOST="127.0.0.1:8001")
    assert page.context["link"]["url"].startswith("https://192.168.8.20:8000/join/link/")


@pytest.mark.process
@pytest.mark.browser
def test_a_tablet_gets_the_certificate_and_signs_in_over_https(laptop, browser):
    server = laptop.serve("--lan", "--host", "127.0.0.1")
    welcome = server.printed(r"http://\S+/lan/")
    assert "▀" in server.output
    # Chromium is not given the authority. The handshake below is what checks the chain.
    with browser.new_context(ignore_https_errors=True) as tablet:
        page = tablet.new_page()
        page.goto(welcome)
        assert serious_faults(page) == []
        with page.expect_download() as download:
            page.get_by_role("link", name="Get the certificate for Android").click()
        assert download.value.suggested_filename == "weirlog-authority.crt"
        trusting = ssl.create_default_context(cadata=download.value.path().read_bytes())
        trusting.verify_flags |= ssl.VERIFY_X509_STRICT
        connection = socket.create_connection(("127.0.0.1", laptop.port))
        with trusting.wrap_socket(connection, server_hostname="127.0.0.1") as secured:
            assert secured.version() == "TLSv1.3"

        for origin in (f"https://127.0.0.1:{laptop.port}", welcome.removesuffix("/lan/")):
            page.goto(origin)
            page.get_by_label("Username").fill("admin")
            page.get_by_label("Password").fill(PASSWORD)
            page.get_by_role("button", name="Sign in").click()
            expect(page.get_by_role("link", name="Bear Creek").first).to_be_visible()
        secure = {cookie["name"]: cookie["secure"] for cookie in tablet.cookies()}
        assert (secure["__Secure-weirlog"], secure["weirlog"]) == (True, False)
