"""The same expectations hold on SQLite and on PostgreSQL."""

from tests.fixtures.projects import enter
from weirlog.records.definitions import FORMS
from weirlog.records.filters import filtered_records

MATCHES = {
    "Émile": ["émile", "ÉMILE", "MIL"],
    "Emile": ["emile"],
    "ЛОСОСЬ": ["лосось", "Сос"],
    "σολομός": ["ΣΟΛΟΜΌΣ", "μόσ"],
    "Irmak İzi": ["ırmak", "IZI", "k iz"],
    "Łutsël": ["łUTSËL"],
    "Straße": ["STRAẞE"],
    "𞤀𞤣": ["𞤢𞤁"],
    "鮭の川": ["鮭"],
    r"5% [a-b]^*?_\.(": ["%", "_", "*?", "[A-B]^", "\\", ".("],
}
NO_MATCHES = ["émilé", "e_ile", "e.ile", "e?ile", "e*e", "[e]", "ëmile"]


def test_a_search_matches_any_case_and_nothing_else(season, weir_day):
    for comment in MATCHES:
        enter(season, "fish", weir_day=weir_day.id, species="coho", comment=comment)

    def found(words):
        return {fish.comment for fish in filtered_records(season, FORMS["fish"], {"q": words})}

    expected = {words: {comment} for comment, searches in MATCHES.items() for words in searches}
    expected |= {"MIL": {"Émile", "Emile"}, **{words: set() for words in NO_MATCHES}}
    assert {words: found(words) for words in expected} == expected
