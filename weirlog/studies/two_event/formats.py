"""The files that `exchange` writes. The command lists these before it starts Django."""

from weirlog.exports.format import EXCHANGE, Format

FORMATS = {
    "spas": Format(
        "SPAS",
        "Recaptures by release and recovery stratum, before any pooling.",
        EXCHANGE,
        "spas.csv",
        "weirlog.studies.two_event.exchange.spas",
        options=("species", "strata"),
    ),
}
