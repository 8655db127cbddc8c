"""The biologist's settings."""

from weirlog.analysis.kind import OptionsForm
from weirlog.analysis.option_fields import choice, integer, switch


class CompositionOptions(OptionsForm):
    source = choice(
        "Samples",
        {
            "auto": "As the study calls for",
            "weir": "Weir samples, weighted by passage",
            "pooled": "All samples, pooled",
            "summaries": "Season summaries",
        },
        "A mark–recapture study uses the event that its selectivity tests allow, by its own settings.",
    )
    least_per_period = integer(
        "Fewest fish a period",
        40,
        within=(1, 100_000),
        help_text="At a weir, weeks are joined until each period has this many aged.",
    )
    finite_population = switch("Finite-population correction", on=True)
