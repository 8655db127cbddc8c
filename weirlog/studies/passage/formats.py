"""The files that `exchange` writes. The command lists these before it starts Django."""

from weirlog.exports.format import EXCHANGE, Format

FORMATS = {
    "daily-counts": Format(
        "Daily counts",
        "Weir passage by day, with counted and filled fish apart.",
        EXCHANGE,
        "daily-counts.csv",
        "weirlog.studies.passage.exchange.daily_counts",
        options=("species",),
        has_results=True,
    ),
}
