"""The methods behind a passage result."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Equation, Paragraph, Reference
from weirlog.reports.formats import species_words
from weirlog.studies.passage.result import PassageResult, PassageSettings

_LINE: list[Block] = [
    Paragraph(
        "Passage on days that were not counted in full was interpolated, as in ADF&G Fishery Data Series "
        "13-13. With B and A the mean counts of the two days before and the two days after a gap of D days, "
        "passage on day i of the gap was"
    ),
    Equation(r"\hat{n}_i = B + i \, \frac{A - B}{D + 1}"),
    Paragraph(
        "A partial count was kept where it was the larger. The error of each gap was found by applying the "
        "same rule to every stretch of that length that was counted."
    ),
]
_CURVE: list[Block] = [
    Paragraph(
        "Gaps of five days or more, and uncounted days at either end of the season, were filled from a "
        "run-timing curve. It was fitted to the counted days by quasi-likelihood (Wedderburn 1974), with "
        "variance proportional to the mean to the power 1.5. With s the day and k the skew, mean passage was"
    ),
    Equation(r"\ln \mu_s = \beta_0 + \beta_1 x + \beta_2 x^2, \quad x = \frac{e^{ks} - 1}{k}"),
    Paragraph("Its error was simulated from the uncertainty in the curve and the scatter of days about it."),
    Reference(
        "Wedderburn, R. W. M. 1974. Quasi-likelihood functions, generalized linear models, and the "
        "Gauss-Newton method. Biometrika 61:439-447."
    ),
]
_TOTAL_AND_TIMING = Paragraph(
    "No total is given when more than 40% of the run was missed. Run timing is the first day on which 25%, "
    "50% and 75% of the total had passed. Statistical weeks run from Sunday to Saturday, and week 1 starts "
    "on 1 January."
)
_PROJECTION_INTERVAL = Paragraph(
    "Its interval is a t prediction interval for ln((1 − p) / p) among those years, widened for filled days."
)


def methods(run: Run) -> list[Block]:
    result, options = PassageResult.of(run), PassageSettings.of(run)
    used = {day.method for day in result.days}
    counting = [
        f"Daily passage was the number of {species_words(result.species)} tallied going upstream at "
        f"{result.site}, together with those sampled and released above it, each fish counted once."
    ]
    if options.leave_out_jacks:
        counting.append("Jacks were left out.")
    if options.net_of_downstream:
        counting.append("Fish passed downstream, other than kelts, were subtracted.")
    counting.append(
        "A day with an outage, or on which the weir was not fish-tight, was taken as a partial count."
    )
    if result.supplied:
        counting.append(
            "Fish recorded as estimated or calculated were added as they stood, with no error of their own."
        )
    if options.fill == "none":
        counting.append("Missed days were not filled.")
    blocks: list[Block] = [Paragraph(" ".join(counting))]
    blocks += _LINE if "interpolated" in used else []
    blocks += _CURVE if "curve" in used else []
    blocks.append(_TOTAL_AND_TIMING)
    if projected := result.projection:
        blocks += [
            Paragraph(
                "The run was projected from the passage to the last whole day, n, and the share p that had "
                f"passed by that date in each of Y earlier years (Y = {len(projected.strata)}):"
            ),
            Equation(r"\hat{N} = \frac{n}{\bar{p}}, \quad \bar{p} = \frac{1}{Y} \sum_{y=1}^{Y} p_y"),
        ]
        if projected.interval:
            blocks.append(_PROJECTION_INTERVAL)
    return blocks
