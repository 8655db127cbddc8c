"""The methods that an open-population run used."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Equation, Paragraph, Reference
from weirlog.reports.formats import number
from weirlog.reports.references import SEBER
from weirlog.studies.open_population.result import OpenPopulationResult, OpenPopulationSettings

_SCHWARZ = Reference(
    "Schwarz, C. J., R. E. Bailey, J. R. Irvine, and F. C. Dalziel. 1993. Estimating salmon spawning "
    "escapement using capture-recapture methods. Canadian Journal of Fisheries and Aquatic Sciences "
    "50:1181–1197."
)
_SYKES = Reference(
    "Sykes, S. D., and L. W. Botsford. 1986. Chinook salmon, Oncorhynchus tshawytscha, spawning escapement "
    "based on multiple mark-recapture of carcasses. Fishery Bulletin 84:261–270."
)
_POLLOCK = Reference(
    "Pollock, K. H., J. E. Hines, and J. D. Nichols. 1985. Goodness-of-fit tests for open capture-recapture "
    "models. Biometrics 41:399–410."
)
_BY_TAGS = (
    "Each fish's capture history was built from its tag numbers, following it through any retagging. A fish "
    "counted once on each occasion, and one that was not released alive with a tag was a loss on capture."
)
_BY_COUNTS = (
    "Fish were given batch marks, and each occasion's catch was counted as new fish and recaptures. The "
    "marks at large were the marked fish released alive on earlier occasions, less the recaptures."
)


def methods(run: Run) -> list[Block]:
    options, batch_marked = OpenPopulationSettings.of(run), OpenPopulationResult.of(run).batch_marked
    sentences = [_BY_COUNTS if batch_marked else _BY_TAGS]
    if options.pool and not batch_marked:
        sentences.append(f"Occasions {options.pool} were pooled.")
    if options.sex:
        sentences.append(f"Only {'females' if options.sex == 'F' else 'males'} were used.")
    if options.min_length:
        sentences.append(f"Fish under {number(options.min_length)} mm were left out.")
    model = _schnabel() if options.model == "schnabel" else _jolly_seber(options)
    return [Paragraph(" ".join(sentences)), *model, SEBER]


def _jolly_seber(options: OpenPopulationSettings) -> list[Block]:
    even = options.adjustment == "schwarz"
    return [
        Paragraph(
            "Survival φ and the probability of capture p on each of s occasions were estimated by maximum "
            "likelihood under the Jolly-Seber model (Seber 1982), with φ kept at or below 1 and recruits B "
            "at or above 0. With n fish caught and R released, abundance and recruits were"
        ),
        Equation(
            r"\hat{N}_i = \frac{n_i}{\hat{p}_i}, \qquad "
            r"\hat{B}_i = \hat{N}_{i+1} - \hat{\phi}_i (\hat{N}_i - n_i + R_i)"
        ),
        Paragraph(
            "Escapement included the fish that arrived and died between occasions, which were taken to "
            "arrive " + ("evenly (Schwarz et al. 1993):" if even else "midway (Sykes and Botsford 1986):")
        ),
        Equation(
            r"\hat{E} = \hat{N}_2 \frac{\ln \hat{\phi}_1}{\hat{\phi}_1 - 1} + "
            r"\sum_{i=2}^{s-2} \hat{B}_i \frac{\ln \hat{\phi}_i}{\hat{\phi}_i - 1}"
            if even
            else r"\hat{E} = n_1 + \frac{\hat{N}_2 - R_1 \hat{\phi}_1}{\sqrt{\hat{\phi}_1}} + "
            r"\sum_{i=2}^{s-2} \frac{\hat{B}_i}{\sqrt{\hat{\phi}_i}}"
        ),
        Paragraph(
            "Fish that arrived after the last occasion but one are not included. The variance was "
            "estimated by the delta method with all covariances, and the 95% interval was log-normal on "
            f"the number of fish never handled. A bootstrap of {number(options.replicates)} "
            "replicates redrew the capture histories of the whole escapement, and refitted each under the "
            "constraints. The model's fit was tested by the two components of Pollock et al. (1985) at α = "
            f"{options.alpha:g}. Marked fractions were compared by Pearson's chi-square test."
        ),
        _POLLOCK,
        _SCHWARZ if even else _SYKES,
    ]


def _schnabel() -> list[Block]:
    return [
        Paragraph(
            "The population was taken to be closed. With C fish caught, R of them marked and M marks at "
            "large on each occasion, abundance was estimated by Chapman's modification of Schnabel's "
            "estimator, and for comparison by Schumacher and Eschmeyer's (Seber 1982):"
        ),
        Equation(
            r"\hat{N} = \frac{\sum_i C_i M_i}{\sum_i R_i + 1}, \qquad "
            r"\hat{N}_{SE} = \frac{\sum_i C_i M_i^2}{\sum_i R_i M_i}"
        ),
        Paragraph(
            "The 95% interval came from Poisson limits for the number of recaptures. Closure was tested by "
            "whether the marked share of the catch rose in step with the marks at large."
        ),
    ]
