"""The methods that one run used, with their equations and references."""

from collections.abc import Iterator

from estimation.experiment.models import covariate_words
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Equation, Heading, Paragraph, Reference
from weirlog.reports.formats import number
from weirlog.reports.references import CLARK, SEBER
from weirlog.studies.two_event.report.practice_text import practice_text
from weirlog.studies.two_event.result import TwoEventResult, TwoEventSettings

_WORKS = {
    "Bailey 1951": "Bailey, N. T. J. 1951. On estimating the size of mobile populations from recapture data. "
    "Biometrika 38:293–306.",
    "Buckland and Garthwaite 1991": "Buckland, S. T., and P. H. Garthwaite. 1991. Quantifying precision of "
    "mark-recapture estimates using bootstrap and related methods. Biometrics 47:255–268.",
    "Chapman 1951": "Chapman, D. G. 1951. Some properties of the hypergeometric distribution with "
    "applications to zoological censuses. University of California Publications in Statistics 1:131–160.",
    "Clark et al. 2006": CLARK.text,
    "Conover 1980": "Conover, W. J. 1980. Practical nonparametric statistics, 2nd edition. John Wiley and "
    "Sons, New York.",
    "Darroch 1961": "Darroch, J. N. 1961. The two-sample capture-recapture census when tagging and sampling "
    "are stratified. Biometrika 48:241–260.",
    "Huggins 1989": "Huggins, R. M. 1989. On the statistical analysis of capture experiments. Biometrika "
    "76:133–140.",
    "Seber 1982": SEBER.text,
    "Seber and Felton 1981": "Seber, G. A. F., and R. Felton. 1981. Tag loss and the Petersen mark-recapture "
    "experiment. Biometrika 68:211–219.",
    "Sheridan 2009": "Sheridan, T. 2009. Stock assessment of Salmon Lake coho: fish resources permit study "
    "plan. Northern Southeast Regional Aquaculture Association, Sitka, Alaska.",
}


def methods(run: Run) -> list[Block]:
    result, settings = TwoEventResult.of(run), TwoEventSettings.of(run)
    blocks = [
        *_estimator(result, settings),
        *_radio_correction(result),
        *practice_text(result),
        *_diagnostics(result, settings),
        *_variance(result),
    ]
    text = " ".join(block.text for block in blocks if isinstance(block, Paragraph))
    return [*blocks, *(Reference(work) for citation, work in _WORKS.items() if citation in text)]


def _estimator(result: TwoEventResult, settings: TwoEventSettings) -> Iterator[Block]:
    yield Heading("Abundance")
    where = " at the weir" if result.marked_at_weir else ""
    and_where = ", which included a weir" if result.inspected_at_weir else ""
    yield Paragraph(
        f"Abundance was estimated by a two-event mark–recapture experiment. Fish were marked{where} in event "
        f"1 and inspected for marks in event 2{and_where}. The method assumes that no fish joined the "
        "population between the events, that marking did not affect survival or capture, that every mark was "
        "recognised, and that either capture was equally likely for all fish in one event or marked fish "
        "mixed completely."
    )
    yield Paragraph(" ".join(_counting_rules(result, settings)))
    within = ""
    if len(result.strata) > 1:
        strata = "; ".join(stratum.name.lower() for stratum in result.strata)
        within = f" in each stratum ({strata}), and the estimates and variances were added"
    role = "For comparison, the" if result.model in ("darroch", "huggins") else "The"
    estimator = (
        "estimator for sampling with replacement (Bailey 1951) and its variance"
        if result.replacement
        else "modified Petersen estimator (Chapman 1951) and its variance (Seber 1982)"
    )
    yield Paragraph(
        f"{role} {estimator} were applied{within}. With M fish marked, C inspected and R recaptured:"
    )
    if result.replacement:
        yield Equation(r"\hat{N} = \frac{M(C+1)}{R+1}")
        yield Equation(r"\mathrm{var}(\hat{N}) = \frac{M^{2}(C+1)(C-R)}{(R+1)^{2}(R+2)}")
    else:
        yield Equation(r"\hat{N} = \frac{(M+1)(C+1)}{R+1} - 1")
        yield Equation(r"\mathrm{var}(\hat{N}) = \frac{(M+1)(C+1)(M-R)(C-R)}{(R+1)^{2}(R+2)}")
    if result.model == "darroch":
        yield Paragraph(
            f"The estimate reported is that of the partially stratified model (Darroch 1961), by "
            f"{result.chosen.rpartition('-')[2]}, fitted by maximum likelihood. With n distinct fish "
            "seen, z marks never recovered from release stratum i, and p the chance of being marked there:"
        )
        yield Equation(r"\hat{N} = n + \sum_{i} z_{i} \frac{1 - \hat{p}_{i}}{\hat{p}_{i}}")
    if result.model == "huggins":
        covariates = covariate_words(result.alternatives["huggins"].covariates or ())
        yield Paragraph(
            "The estimate reported is by conditional likelihood (Huggins 1989). The chance of capture p in "
            f"each event is a logistic curve of its own, here with {covariates}. Over the distinct fish seen:"
        )
        yield Equation(r"\hat{N} = \sum_{i} \frac{1}{1 - (1 - \hat{p}_{i1})(1 - \hat{p}_{i2})}")
    if result.removed:
        yield Paragraph("Fish removed after event 1 were subtracted from abundance to give spawners.")


def _counting_rules(result: TwoEventResult, settings: TwoEventSettings) -> Iterator[str]:
    account = result.account
    if result.replacement:
        yield "Unmarked fish could not be known again in event 2, so every capture in that event was counted."
    else:
        yield "Only a fish's first capture in each event was counted."
    if account.recaptured_without_tag:
        yield "A fish that bore a mark of event 1 was a recapture, with or without a tag."
    if account.recaptured_without_tag < account.recaptured:
        readings = result.sex_readings
        traits = "length" if readings and readings.misread and readings.leading == 2 else "length and sex"
        yield f"A recapture with a tag was placed in its stratum by its {traits} in event 1."
    left_out = [r.description[0].lower() + r.description[1:] for r in account.removed if r.rule != "repeat"]
    if left_out:
        yield f"Fish were left out for these reasons: {'; '.join(left_out)}."
    if settings.recovery_weir and settings.tallies_inspected:
        yield "Fish that were only tallied at the weir of event 2 were counted as inspected and unmarked."
    if settings.keep_duplicate_tags:
        yield "A tag number given twice was taken for two fish."
    if account.conversions:
        yield "Lengths were brought onto the scale of event 1 by linear regression."


def _radio_correction(result: TwoEventResult) -> Iterator[Block]:
    if result.stayed:
        yield Paragraph(
            "Not every marked fish stayed to be inspected, so M was replaced by an estimate from radio tags "
            "(Clark et al. 2006). In each marking period s, the share y of radio-tagged fish that stayed was "
            "weighted by that period's share of the marks. Its variance was added to that of abundance."
        )
        yield Equation(r"\hat{M} = M \hat{y}, \quad \hat{y} = \sum_{s} \frac{M_{s}}{M} \hat{y}_{s}")


def _diagnostics(result: TwoEventResult, settings: TwoEventSettings) -> Iterator[Block]:
    tested = {verdict.trait for verdict in result.selectivity if verdict.case}
    if tested or result.consistency:
        yield Heading("Tests of the assumptions")
    if tested:
        tests = {"length": "lengths by the Kolmogorov–Smirnov test", "sex": "sexes by the chi-square test"}
        if any("(t test)" in test.name for test in result.tests):
            tests["sex"] += ", or by a t test where only a subsample was sexed"
        pairs = (
            "Marked fish were compared with recaptures, inspected fish with recaptures, and marked with "
            "inspected fish. The data were stratified if both events were selective (Sheridan 2009)."
            if settings.protocol == "three-test"
            else "Marked fish were compared with recaptures, and with inspected fish. The data were "
            "stratified if event 2 was selective (Clark et al. 2006)."
        )
        compared = " and ".join(text for trait, text in tests.items() if trait in tested)
        yield Paragraph(
            f"Selectivity was tested at alpha {settings.alpha:g}: {compared} (Conover 1980). {pairs}"
        )
    if "length" in result.chosen and not settings.length_breaks:
        yield Paragraph(
            "Length strata were broken where the cumulative distributions differed most, with at least "
            f"{settings.min_recaptures} recaptures in each, and were then tested again."
        )
    if result.consistency:
        layouts = " and by ".join(dict.fromkeys(check.layout for check in result.consistency))
        yield Paragraph(
            f"Three chi-square tests of consistency (Seber 1982) were run by {layouts} at alpha "
            f"{settings.consistency_alpha:g}: of complete mixing, and of equal probability of capture in "
            "each event. A partially stratified model (Darroch 1961) was called for if all three were "
            "rejected. Where an expected count was under 5, the P-value was found by Monte Carlo."
        )
    if settings.keep_pooled_within is not None:
        yield Paragraph(
            f"The pooled estimate was kept if a stratified one was within {settings.keep_pooled_within:g}% "
            "of it."
        )


def _variance(result: TwoEventResult) -> Iterator[Block]:
    yield Heading("Precision")
    bases = {
        "darroch": "the profile likelihood",
        "huggins": "a log-normal distribution of the fish never seen",
    }
    distribution = "binomial" if result.replacement else "hypergeometric"
    basis = bases.get(result.model, f"mid-P limits of the {distribution} distribution")
    yield Paragraph(
        f"The 95% confidence interval was drawn from {basis}, since the estimate ± 1.96 SE covers too seldom "
        "when recaptures are few. Relative precision is z SE as a share of the estimate, with z for the "
        "study's confidence level."
    )
    if result.interval.kind.endswith("widened"):
        yield Paragraph(
            "The tests came close to calling for a more finely stratified model, so the interval was widened "
            "to that model's limit on the side where its estimate lay."
        )
    if drawn := result.bootstrap:
        radio = " The share of marks that stayed was redrawn in each." if result.stayed else ""
        yield Paragraph(
            "Variance and bias were also estimated by bootstrap (Buckland and Garthwaite 1991). In each of B "
            f"= {number(drawn.replicates)} replicates, the estimated number of fish was drawn with "
            f"replacement from the four capture histories, and abundance was estimated again.{radio} "
            f"Replicates with no recapture were {'dropped' if drawn.no_recapture_dropped else 'kept'}. "
            "The standard errors reported for abundance are those of the "
            f"{'bootstrap' if result.se_by_bootstrap else 'formula above'}."
        )
        yield Equation(r"\mathrm{var}(\hat{N}) = \frac{1}{B-1} \sum_{b=1}^{B} (\hat{N}_{b} - \bar{N})^{2}")
