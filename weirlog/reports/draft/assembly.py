"""Gather the sections of a season's analyses into one report."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from weirlog.analysis.kind import Headline
from weirlog.analysis.models import Analysis, Run
from weirlog.analysis.results import analyses_of, cautions_of, headline_of
from weirlog.analysis.yearly import yearly_totals
from weirlog.projects.models import Season
from weirlog.reports import standing
from weirlog.reports.blocks import Block, Chart, Heading, Paragraph, Reference
from weirlog.reports.draft import audit, study
from weirlog.reports.draft.outline import Part, Report
from weirlog.reports.formats import species_words
from weirlog.reports.sections import section_of
from weirlog.reports.years import totals_blocks


@dataclass(frozen=True)
class _Written:
    """One analysis's section."""

    analysis: Analysis
    name: str
    subject: str
    headline: Headline | None
    methods: list[Block]
    results: list[Block]
    appendices: list[Block]


def season_report(season: Season) -> Report:
    analyses = analyses_of(season)
    names = standing.analysis_names(season, analyses)
    written = [_write(each, each.shown_run, names[each]) for each in analyses if each.shown_run]
    is_draft = not written or written[0].analysis.final_run_id is None
    appendices = [Part(each.name, each.appendices, each.subject) for each in written]
    appendices.append(Part("Data quality and provenance", audit.blocks(season, names), _subject(season)))
    methods = [
        Part("Data collection", study.data_collection(season), _subject(season)),
        *_methods(season, written),
    ]
    results = [Part(each.name, each.results, each.subject) for each in written]
    return Report(
        season=season,
        title=study.title(season),
        is_draft=is_draft,
        notices=[*_finality(written, is_draft), *standing.notices(season, analyses)],
        abstract=" ".join(_abstract(season, written)),
        headlines={each.name: each.headline for each in written if each.headline},
        key_words=study.key_words(season, [each.analysis for each in written]),
        introduction=study.introduction(season),
        methods=_filled(methods),
        results=_filled([*results, _earlier_years(season)]),
        references=_references(b for each in written for b in (*each.methods, *each.results)),
        appendices=_filled(appendices),
    )


def _subject(season: Season, species: str = "") -> str:
    return f"{study.stock(season, species or season.species)}, {season.year}"


def _write(analysis: Analysis, run: Run, name: str) -> _Written:
    section, season = section_of(analysis.kind), analysis.season
    results, appendices = section.results(run), section.appendices(run)
    if section.is_background:
        # Only those that the dashboard shows tell more than the other sections do.
        results = [block for block in results if not isinstance(block, Chart) or block.dashboard]
    elif analysis.species != season.species:
        # Other species share the weir, so one figure each is enough.
        spare = [block for block in results if isinstance(block, Chart)][1:]
        results = [block for block in results if not any(block is each for each in spare)]
    said = " ".join(_words(results))
    if cautions := [each.message for each in cautions_of(run) if each.message not in said]:
        results = [*results, Heading("Cautions"), *map(Paragraph, cautions)]
    subject = _subject(season, analysis.species)
    return _Written(analysis, name, subject, headline_of(run), section.methods(run), results, appendices)


def _words(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        yield from [block.text] if isinstance(block, Paragraph) else getattr(block, "notes", ())


def _methods(season: Season, written: Sequence[_Written]) -> Iterator[Part]:
    """A method that several species share is described once."""
    labels = season.project.code_labels("species")
    described: set[tuple[str, str]] = set()
    for each in written:
        species = species_words(labels.get(each.analysis.species, each.analysis.species))
        gists = [(each.analysis.kind, repr(block).replace(species, "")) for block in each.methods]
        new = [block for block, gist in zip(each.methods, gists, strict=True) if gist not in described]
        described.update(gists)
        yield Part(each.name, new, each.subject)


def _filled(parts: Iterable[Part]) -> list[Part]:
    cleaned = [
        Part(part.title, [block for block in part.blocks if not isinstance(block, Reference)], part.subject)
        for part in parts
    ]
    return [part for part in cleaned if part.blocks]


def _earlier_years(season: Season) -> Part:
    totals = [t for t in yearly_totals(season.project, season.species) if t.season.year <= season.year]
    if len(totals) < 2:
        return Part("", [], "")
    subject = f"{study.stock(season, season.species)}, {totals[0].season.year}–{totals[-1].season.year}"
    return Part("Comparison with earlier years", totals_blocks(totals), subject)


def _finality(written: Sequence[_Written], is_draft: bool) -> Iterator[str]:
    if not written:
        yield "This is a draft. No analysis has a result yet."
    elif is_draft:
        yield f"This is a draft. The leading analysis ({written[0].name}) is not final, and may change."
    elif open_ones := [each.name for each in written if each.analysis.final_run_id is None]:
        yield f"The leading analysis is final. These are not marked final: {'; '.join(open_ones)}."


def _abstract(season: Season, written: Sequence[_Written]) -> Iterator[str]:
    """Each analysis of the study species opens with its finding, and that is what the abstract takes."""
    yield study.opening(season)
    for each in written:
        if each.analysis.species == season.species:
            paragraphs = [block for block in each.results if isinstance(block, Paragraph)]
            yield from (p.text for p in paragraphs if p is each.results[0] or p.dashboard)


def _references(blocks: Iterable[Block]) -> list[str]:
    """Sections may punctuate one work differently, so only its opening letters and digits are compared."""
    texts = sorted((block.text for block in blocks if isinstance(block, Reference)), key=len)
    works = {re.sub(r"\W", "", text.casefold())[:50]: text for text in texts}
    return sorted(works.values(), key=str.casefold)
