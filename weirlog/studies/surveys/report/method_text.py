"""The methods that a surveys run used."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Equation, Paragraph, Reference
from weirlog.reports.references import CLARK
from weirlog.studies.surveys.result import SurveysResult, SurveysSettings
from weirlog.studies.surveys.years import PEAK

_STEEP_CREEK = Reference(
    "Jones, E. L., III, and S. A. McPherson. 1997. Relationship between observer counts and abundance of "
    "coho salmon in Steep Creek, Northern Southeast Alaska in 1996. Alaska Department of Fish and Game, "
    "Fishery Data Series No. 97-25, Anchorage."
)
_COQUILLE = Reference(
    "Weeks, H., B. Riggers, and J. White. 2003. Fall Chinook salmon in the Coquille River: spawner "
    "escapement, run reconstruction and survey calibration, 2001–2002. Oregon Department of Fish and "
    "Wildlife."
)
_AREA: list[Block] = [
    Paragraph(
        "Escapement was also estimated from the area under the curve of live counts x on days t, for each "
        "reach and then summed, with stream life s and observer efficiency v:"
    ),
    Equation(
        r"\hat{E} = \frac{1}{s v} \left( \frac{s (x_1 + x_n)}{2} + "
        r"\sum_{i=2}^{n} (t_i - t_{i-1}) \frac{x_i + x_{i-1}}{2} \right)"
    ),
]
_COUNTING_ERROR: list[Block] = [
    Paragraph(
        "Counts were taken to err independently, with one coefficient of variation c. A day's mean of k "
        "counts stood for w days, half of the time to the surveys on either side, and added to the variance"
    ),
    Equation(r"\mathrm{var}_c(\hat{E}) = \frac{c^2}{s^2 v^2} \sum_i \frac{w_i^2 x_i^2}{k_i}"),
    Paragraph("The 95% interval was log-normal, with Student's t where c came from repeated counts."),
]
_INDICES: list[Block] = [
    Paragraph(
        "The survey indices were those of Weeks et al. (2003): peak fish and peak dead per mile, by reach "
        "and by week; peak redds per mile; the areas under the curves of live fish and of redds per mile; "
        "and the sum of dead, in all and per mile. Each was averaged over the reaches of a design and "
        "stratum."
    ),
    _COQUILLE,
]
_FACTOR: list[Block] = [
    Paragraph("A year's expansion factor was its abundance N over its count or index I (Clark et al. 2006):"),
    Equation(
        r"\hat{\pi} = \frac{\hat{N}}{I}, \qquad \mathrm{var}(\hat{\pi}) = \frac{\mathrm{var}(\hat{N})}{I^2}"
    ),
    CLARK,
]
_EXPANSION: list[Block] = [
    Paragraph(
        "A year with only a count was expanded by the mean factor of k years. The factors' variance s² "
        "includes their mean variance of estimation v, which does not bear on another year, so that"
    ),
    Equation(
        r"\hat{N} = I \bar{\pi}, \qquad \mathrm{var}(\hat{N}) = I^2 \left( s^2 - v + \frac{s^2}{k} \right)"
    ),
]
_BIAS: list[Block] = [
    Paragraph(
        "An observer's relative bias compared their mean count X with the abundance N on that occasion. "
        "Counts were related to abundance by an allometric model, fitted by least squares on the "
        "logarithms (Jones and McPherson 1997):"
    ),
    Equation(r"RB = \frac{\bar{X}}{\hat{N}} - 1, \qquad X = \alpha N^{\beta} e^{\epsilon}"),
    _STEEP_CREEK,
]


def methods(run: Run) -> list[Block]:
    result = SurveysResult.of(run)
    fish = "live and dead fish" if SurveysSettings.of(run).include_dead else "live fish"
    peak = f"The highest count was the most {fish} in one week, from each reach's highest that week."
    reported = "The peak count was taken as reported in the season's summary."
    used: list[tuple[object, list[Block]]] = [
        (result.peak, [Paragraph(peak)]),
        (result.own_year.peak_is_reported, [Paragraph(reported)]),
        (result.area, _AREA),
        (result.area and result.area.counting_error, _COUNTING_ERROR),
        (result.own_year.indices.keys() - {PEAK}, _INDICES),
        (result.calibration.factors, _FACTOR),
        (result.expanded, _EXPANSION),
        (result.bias, _BIAS),
    ]
    blocks = [block for applies, parts in used if applies for block in parts]
    return sorted(blocks, key=lambda block: isinstance(block, Reference))
