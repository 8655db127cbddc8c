"""The laptop's certificate authority, made once, and the server's certificate, made for each address."""

import datetime
import ipaddress
import secrets
import time
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from weirlog.errors import CommandError
from weirlog.installation import configuration

# Fixed, since tablets must go on trusting an authority that was made while the laptop's clock was wrong.
_AUTHORITY_DATES = (
    datetime.datetime(2020, 1, 1, tzinfo=datetime.UTC),
    datetime.datetime(2099, 1, 1, tzinfo=datetime.UTC),
)
# With the margin, under the 398 days that Apple's devices allow any server.
_SERVER_LIFE = datetime.timedelta(days=365)
# A tablet's clock may be behind the laptop's.
_CLOCK_MARGIN = datetime.timedelta(days=30)
# Tablets trust the authority for these names alone, so a stolen laptop cannot pass for anybody's bank.
_PERMITTED_NAMES = ("localhost", "local")
_KEY_USES = (
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment"),
    *("key_agreement", "key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
)

Key = ec.EllipticCurvePrivateKey


def authority() -> tuple[x509.Certificate, Key]:
    path = _folder() / "authority.pem"
    if not path.exists():
        _make_authority(path)
    try:
        pem = path.read_bytes()
        key = serialization.load_pem_private_key(pem, None)
        assert isinstance(key, Key)
        return x509.load_pem_x509_certificate(pem), key
    except ValueError:
        raise CommandError(
            f"{path} is damaged. Put back a copy, or delete it and have each tablet trust the new one."
        ) from None


def issue_server_certificate(addresses: list[str], name: str) -> Path:
    """Returns one file that holds the key and the certificate."""
    issuer, issuer_key = authority()
    now = datetime.datetime.now(datetime.UTC)
    key = ec.generate_private_key(ec.SECP256R1())
    names: list[x509.GeneralName] = [x509.DNSName("localhost"), x509.DNSName(name)]
    names += [x509.IPAddress(ipaddress.ip_address(each)) for each in dict.fromkeys(["127.0.0.1", *addresses])]
    certificate = (
        _draft(_named("Weirlog server"), issuer.subject, key, now - _CLOCK_MARGIN, now + _SERVER_LIFE)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(_key_usage("digital_signature"), critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectAlternativeName(names), critical=False)
        .add_extension(
            x509.AuthorityKeyIdentifier.from_issuer_public_key(issuer_key.public_key()), critical=False
        )
        .sign(issuer_key, hashes.SHA256())
    )
    return _keep(_folder() / "server.pem", key, certificate)


def needs_renewal(issued_at: float) -> bool:
    """Whether a server's certificate is near either end of its life, by age or by a clock that was set."""
    age = datetime.timedelta(seconds=time.time() - issued_at)
    return not -_CLOCK_MARGIN / 2 < age < _SERVER_LIFE - _CLOCK_MARGIN


def _make_authority(path: Path) -> None:
    key = ec.generate_private_key(ec.SECP256R1())
    # A tablet may come to trust several laptops, and their names must differ.
    name = _named(f"Weirlog laptop {secrets.token_hex(3).upper()}")
    certificate = (
        _draft(name, name, key, *_AUTHORITY_DATES)
        .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
        .add_extension(_key_usage("key_cert_sign", "crl_sign"), critical=True)
        .add_extension(x509.NameConstraints([*map(x509.DNSName, _PERMITTED_NAMES)], None), critical=True)
        .sign(key, hashes.SHA256())
    )
    _keep(path, key, certificate)


def _draft(
    subject: x509.Name, issuer: x509.Name, key: Key, start: datetime.datetime, end: datetime.datetime
) -> x509.CertificateBuilder:
    return x509.CertificateBuilder(
        issuer_name=issuer,
        subject_name=subject,
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=start,
        not_valid_after=end,
    ).add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)


def _named(name: str) -> x509.Name:
    return x509.Name(
        [
            x509.NameAttribute(NameOID.ORGANIZATION_NAME, "Weirlog"),
            x509.NameAttribute(NameOID.COMMON_NAME, name),
        ]
    )


def _key_usage(*uses: str) -> x509.KeyUsage:
    return x509.KeyUsage(**{use: use in uses for use in _KEY_USES})


def _folder() -> Path:
    folder = configuration.data_folder() / "lan"
    folder.mkdir(exist_ok=True, mode=0o700)
    return folder


def _keep(path: Path, key: Key, certificate: x509.Certificate) -> Path:
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    draft = path.with_suffix(".draft")
    draft.touch(mode=0o600)
    draft.write_bytes(certificate.public_bytes(pem) + private)
    return draft.replace(path)
