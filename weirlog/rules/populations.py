"""Which fish belong to a study that tags and inspects on every visit."""

from collections import Counter
from collections.abc import Sequence

from estimation.results import Caution
from weirlog.rules import stages
from weirlog.rules.linking import Line, links_of, respelled, was_handled_before


def population_of(lines: Sequence[Line], chosen_stages: str = "") -> tuple[list[Line], list[Caution]]:
    """`chosen_stages` is one of `stages.CHOICES`, if any."""
    linked = [(respelled(line, link), link.fish) for line, link in zip(lines, links_of(lines), strict=True)]
    # A repeat has been counted on its occasion. With a tag it may still tell of a retagging or a death.
    linked = [(line, name) for line, name in linked if name or not line.get("repeat")]
    captures = Counter(name for _, name in linked if name)
    # Crews often give a tagged fish's stage only once, and its first word holds for all its lines.
    said = {name: line["maturity"] for line, name in reversed(linked) if name and line.get("maturity")}
    staged = [(line | {"maturity": said.get(name, line.get("maturity"))}, name) for line, name in linked]
    counted = stages.stages_studied(
        recaptured=(line for line, name in staged if captures[name] > 1 or was_handled_before(line)),
        marked=(line for line, name in staged if name),
        handled=lines,
        chosen=chosen_stages,
    )
    kept: list[Line] = [line for line, _ in staged if stages.is_among(line, counted)]
    left_out = [line for line, _ in staged if not stages.is_among(line, counted)]
    return kept, list(stages.stage_cautions(counted=kept, left_out=left_out))
