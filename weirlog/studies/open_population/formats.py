"""The files that `exchange` writes. The command lists these before it starts Django."""

from weirlog.exports.format import EXCHANGE, Format

FORMATS = {
    "mark": Format(
        "MARK",
        "Capture histories as an .inp file.",
        EXCHANGE,
        "mark.inp",
        "weirlog.studies.open_population.exchange.mark",
        options=("species",),
    ),
}
