"""The files that `exchange` writes. The command lists these before it starts Django."""

from weirlog.exports.format import EXCHANGE, Format

FORMATS = {
    "btspas": Format(
        "BTSPAS",
        "Releases, recaptures and unmarked catch by stratum: n1, m2 and u2.",
        EXCHANGE,
        "btspas.csv",
        "weirlog.studies.trap.exchange.btspas",
        options=("species",),
    ),
}
