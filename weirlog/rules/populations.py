"""Which fish belong to a study that tags and inspects on every visit."""

from collections import Counter
from collections.abc import Sequence

from estimation.results import Caution
from weirlog.rules import stages
from weirlog.rules.linking import Line, links_of, was_handled_before


def population_of(lines: Sequence[Line], chosen_stages: str = "") -> tuple[list[Line], list[Caution]]:
    """`chosen_stages` is one of `stages.CHOICES`, if any."""
    # A repeat has been counted on its occasion. With a tag it still tells of a retagging or a death.
    named = [(line, link.fish) for line, link in zip(lines, links_of(lines), strict=True)]
    named = [(line, name) for line, name in named if name or not line.get("repeat")]
    captures = Counter(name for _, name in named if name)
    counted = stages.stages_studied(
        recaptured=(line for line, name in named if captures[name] > 1 or was_handled_before(line)),
        marked=(line for line, name in named if name),
        handled=lines,
        chosen=chosen_stages,
    )
    kept = [line for line, _ in named if stages.is_among(line, counted)]
    left_out = [line for line in lines if not stages.is_among(line, counted)]
    return kept, list(stages.stage_cautions(counted=kept, left_out=left_out))
