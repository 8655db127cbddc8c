"""The files that `exchange` writes. The command lists these before it starts Django."""

from weirlog.exports.format import EXCHANGE, Format

FORMATS = {
    "asl-southeast": Format(
        "ASL, ADF&G Southeast",
        "Age, sex and length, a row a fish, in the agency's codes.",
        EXCHANGE,
        "asl-southeast.csv",
        "weirlog.studies.sampling.exchange.southeast",
    ),
    "asl-sasap": Format(
        "ASL, SASAP",
        "Age, sex and length in the columns of the statewide compilation.",
        EXCHANGE,
        "asl-sasap.csv",
        "weirlog.studies.sampling.exchange.sasap",
    ),
    "heads": Format(
        "Heads for the tag lab",
        "Each head's strap number and its fish. It is a packing list, not the lab's own form.",
        EXCHANGE,
        "heads.csv",
        "weirlog.studies.sampling.exchange.heads",
    ),
}
