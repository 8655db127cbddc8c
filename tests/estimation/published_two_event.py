"""Published two-event counts, as tables of batches.

Lost River: Clark, Reed and Tracy 2006, ADF&G Fishery Data Series 06-11, Tables 8 to 11.
Coquille: Weeks, Riggers and White 2003, Oregon Department of Fish and Wildlife, Table 2.
"""

from estimation import RadioGroup

LOST_RIVER_RADIO = [RadioGroup(12, 19, 157), RadioGroup(14, 18, 470), RadioGroup(12, 14, 171)]
# Sex, length from, length under, marked, inspected, recaptured.
COQUILLE = {
    2001: [
        *(("M", 600, 800, 132, 46, 5), ("M", 800, 1000, 237, 342, 26), ("M", 1000, None, 59, 78, 4)),
        *(("F", 600, 800, 23, 20, 1), ("F", 800, 1000, 200, 540, 17), ("F", 1000, None, 4, 3, 0)),
    ],
    2002: [
        *(("M", None, 600, 121, 82, 7), ("M", 600, 800, 262, 311, 32), ("M", 800, 1000, 206, 728, 53)),
        *(("M", 1000, None, 74, 450, 27), ("F", None, 600, 0, 15, 0), ("F", 600, 800, 34, 17, 4)),
        *(("F", 800, 1000, 166, 1305, 40), ("F", 1000, None, 8, 47, 0)),
    ],
}


def batches(marked, inspected, recaptured, **alike):
    return [
        {"event": 1, "count": marked, **alike},
        {"event": 2, "count": inspected - recaptured, **alike},
        {"event": 2, "count": recaptured, "recaptured": True, **alike},
    ]


def coquille(year):
    return [
        row
        for sex, low, high, *counts in COQUILLE[year]
        for row in batches(*counts, sex=sex, length_min=low, length_max=high)
    ]


def lost_river():
    marks, days = ("RAUX", "LAUX", "RUOP", "LUOP"), ("2003-10-02", "2003-10-22", "2003-10-30", "2003-11-07")
    rows = []
    for sex, marked, unmarked, recaptured in (
        ("F", (58, 290, 16, 6), (34, 97, 53, 69), (1, 1, 0, 2)),
        ("M", (99, 313, 11, 5), (51, 179, 96, 70), (1, 7, 5, 1)),
    ):
        for mark, day, m, u, r in zip(marks, days, marked, unmarked, recaptured, strict=True):
            rows.append({"event": 1, "sex": sex, "mark": mark, "count": m})
            rows.append({"event": 2, "sex": sex, "date": day, "count": u})
            rows.append({"event": 2, "sex": sex, "date": day, "count": r, "mark": "LAUX"})
    return rows
