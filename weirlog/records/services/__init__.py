"""The one way to write records. Pages, the API, sync and imports all come through here.

with writing(season, Author(user, "desk")) as writer:
    day = writer.create("weir_day", {"date": "2026-07-15", "site": site.id})
    writer.create("fish", {"weir_day": day.id, "species": "coho", "tag": "0123"})
"""

from weirlog.records.services.author import Author as Author
from weirlog.records.services.refresh import refresh_key as refresh_key
from weirlog.records.services.refresh import request_refresh as request_refresh
from weirlog.records.services.writer import Writer as Writer
from weirlog.records.services.writer import writing as writing
