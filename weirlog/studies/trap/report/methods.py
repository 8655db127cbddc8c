"""The methods that a trap run used."""

from estimation import EfficiencyModel
from estimation.smolt.fall_back import FallBack
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Equation, Paragraph, Reference
from weirlog.reports.formats import day, number
from weirlog.reports.references import ESKELIN
from weirlog.studies.trap.options import READINGS
from weirlog.studies.trap.result import PooledExpansion, Spline, TrapResult, TrapSettings

_CARLSON = Reference(
    "Carlson, S. R., L. G. Coggins Jr., and C. O. Swanton. 1998. A simple stratified design for "
    "mark-recapture estimation of salmon smolt abundance. Alaska Fishery Research Bulletin 5(2):88–102."
)
_BONNER = Reference(
    "Bonner, S. J., and C. J. Schwarz. 2011. Smoothing population size estimates for time-stratified "
    "mark-recapture experiments using Bayesian P-splines. Biometrics 67(4):1498–1507."
)


def methods(run: Run) -> list[Block]:
    catch = Paragraph(
        "The unmarked catch included fish found dead, and those later clipped. A day on which the trap was "
        "stopped, or its catch was not counted, was treated as incomplete and never as a catch of zero."
    )
    result, options = TrapResult.of(run), TrapSettings.of(run)
    if not result.carlson:
        return [catch]
    spline = _spline(result.spline, options) if result.spline else []
    references = [_BONNER, _CARLSON, ESKELIN] if spline else [_CARLSON, ESKELIN]
    fall_back = _fall_back(result.carlson.fall_back) if result.carlson.fall_back else []
    expansion = [*_expansion(options), *_efficiency(result, result.carlson)]
    return [catch, *expansion, *spline, *fall_back, *references]


def _dates(dates: list[str]) -> str:
    return " and ".join(map(day, dates))


def _expansion(options: TrapSettings) -> list[Block]:
    text = (
        "Marked smolts were released above the trap to measure its efficiency. Each recapture was matched to "
        f"the latest release with its clip in the {options.recapture_days} days before, unless its "
        "release was recorded. A stratum ran from one release to the next."
    )
    if options.min_recaptures:
        text += f" One with fewer than {options.min_recaptures} recaptures was pooled with its neighbour."
    if options.break_after:
        text += f" No stratum crossed the break after {_dates(options.break_after)}."
    return [
        Paragraph(
            f"{text} With u unmarked fish caught in stratum i, and m recaptured of M released, the run and "
            "its variance were (Carlson et al. 1998):"
        ),
        Equation(r"\hat{U} = \sum_i \frac{u_i (M_i + 1)}{m_i + 1}"),
        Equation(
            r"\mathrm{var}(\hat{U}) = "
            r"\sum_i \frac{(M_i + 1)(u_i + m_i + 1)(M_i - m_i) u_i}{(m_i + 1)^2 (m_i + 2)}"
        ),
        Paragraph(
            "The 95% interval combined each stratum's mid-p hypergeometric interval, widened in pooled "
            "strata for the variation in efficiency. A parametric bootstrap redrew u and m as binomials. The "
            "simple estimate divided the catch by the efficiency, with Chapman's variance (Eskelin 2004):"
        ),
        Equation(r"\hat{U}_s = \sum_i \frac{u_i M_i}{m_i}"),
        Equation(
            r"\mathrm{var}(\hat{U}_s) = "
            r"\sum_i \frac{(M_i + 1)(u_i + 1)(M_i - m_i)(u_i - m_i)}{(m_i + 1)^2 (m_i + 2)}"
        ),
    ]


def _fall_back(fall_back: FallBack) -> list[Block]:
    return [
        Paragraph(
            f"Of {number(fall_back.tracked)} radio-tagged smolts, {number(fall_back.passed)} went on past "
            "the trap. One such share a was taken to hold for all the marked fish, so that each was "
            "recaptured with only that share of the usual chance, and each model's run became"
        ),
        Equation(
            r"\hat{U}_a = \hat{a} \hat{U}, \quad \mathrm{var}(\hat{U}_a) = "
            r"\hat{a}^2 \mathrm{var}(\hat{U}) + \hat{U}^2 \frac{\hat{a} (1 - \hat{a})}{n}"
        ),
        Paragraph(
            "for n fish tracked. The mid-p intervals were widened for Wilson's limits of a. In the spline "
            "model and the bootstrap, a was drawn from its beta posterior."
        ),
    ]


def _efficiency(result: TrapResult, carlson: PooledExpansion) -> list[Block]:
    text = "Pearson's chi-square tested whether efficiency was equal among strata."
    if carlson.groups:
        text += (
            " Releases formed treatment groups by time of day (day was 06:00 to 18:00) and distance above "
            "the trap. The run was estimated from each group and from all together, and the groups were "
            "compared within each stratum."
        )
    if not isinstance(fit := result.efficiency, EfficiencyModel):
        return [Paragraph(text)]
    terms = ", ".join(term.name.lower() for term in fit.terms)
    return [
        Paragraph(
            f"{text} The efficiency p of each release was modelled as binomial, on {terms}. Variances were "
            "multiplied by Pearson's dispersion φ where it exceeded 1, and terms were tested by F:"
        ),
        Equation(r"\mathrm{logit}(p_j) = x_j \beta, \quad \mathrm{var}(m_j) = \phi M_j p_j (1 - p_j)"),
    ]


def _spline(fit: Spline, options: TrapSettings) -> list[Block]:
    length = options.stratum_days
    summary = (
        "median, half the width of its central 68% as the SE," if fit.summary == "median" else "mean, SD"
    )
    details = [
        "Here s is a penalised cubic spline in time, and p is trap efficiency.",
        options.jump_after and f"A new spline began after {_dates(options.jump_after)}.",
        options.break_after and "Mean efficiency could change at each break.",
        options.covariate and f"{READINGS[options.covariate]} was a covariate of efficiency.",
        len(fit.travel) > 1
        and "Recaptures in later strata were multinomial, with travel times that varied by release.",
        "The catch of a stratum with an incomplete day was unknown. The posterior was drawn by importance "
        f"sampling from Laplace approximations; its {summary} and central 95% interval are reported.",
    ]
    strata = "daily strata" if length == 1 else f"strata of {length} days"
    return [
        Paragraph(f"The Bayesian spline model of Bonner and Schwarz (2011) was fitted to {strata}:"),
        Equation(r"u_i \sim \mathrm{Poisson}(e^{\eta_i} p_i), \quad m_i \sim \mathrm{Binomial}(M_i, p_i)"),
        Equation(r"\eta_i \sim N(s(i), \sigma_e^2), \quad \mathrm{logit}(p_i) \sim N(x_i \beta, \sigma_p^2)"),
        Paragraph(" ".join(detail for detail in details if detail)),
    ]
