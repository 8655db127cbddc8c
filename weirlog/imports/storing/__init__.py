"""Stage 6: from a reading's rows to a season's records. Planning writes nothing; `services` does that.

`plan` takes the rows through the steps in order:

1. `histories` and `undated` turn them into rows of a form.
2. `lists` and `seasons` find their species, places and seasons.
3. `records_of_rows` splits them into sheets and lines.
4. `season_planner` tells new records from stored ones, and `overlap` asks where it cannot.
5. `balance` checks that every fish that was read is stored, or is left out for a stated reason.
"""
