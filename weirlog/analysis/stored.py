"""Typed views of what a run stores, so that mypy checks whatever writes or reads it."""

import functools
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Protocol, Self, TypeVar

import msgspec

from estimation.results import Caution, HypothesisTest, Interval, plain

# A whole number stays whole, in the API's JSON and in a chart's download.
Number = int | float
# ISO text, as blocks and charts take it.
IsoDate = str
Upgrade = Callable[[dict[str, object]], dict[str, object]]
SCHEMA_KEY = "schema_version"

_T = TypeVar("_T")


class StoredRun(Protocol):
    @property
    def result(self) -> Mapping[str, object]: ...
    @property
    def inputs(self) -> object: ...
    @property
    def options(self) -> object: ...


class Part(msgspec.Struct, forbid_unknown_fields=True):
    """A piece of a result. Its fields are the API's keys; one that stands at its default is left out."""


class Fit(Part):
    """The fields of every `estimation.Estimate`, but for its strata, which differ from method to method."""

    method: str
    estimate: Number | None
    se: Number | None
    lower: Number | None
    upper: Number | None
    interval: Interval | None
    conventional: Interval | None
    tests: list[HypothesisTest]
    warnings: list[Caution]


class EstimateToDate(Part):
    date: IsoDate
    estimate: Number | None
    lower: Number | None
    upper: Number | None


class Result(Part):
    """All that one kind of analysis stores.

    A field may be added with a default. For any other change, append to `upgrades` a function that turns
    the JSON of the last schema version into that of the next. A result with no version is of version 1.
    """

    upgrades: ClassVar[tuple[Upgrade, ...]] = ()

    @classmethod
    def of(cls, run: StoredRun) -> Self:
        """A page asks many times, so the answer is kept on the run."""
        if not isinstance(known := vars(run).get("typed_result"), cls):
            known = vars(run)["typed_result"] = cls.from_json(run.result)
        return known

    @classmethod
    def from_json(cls, content: Mapping[str, object]) -> Self:
        version, fields = content.get(SCHEMA_KEY, 1), {k: v for k, v in content.items() if k != SCHEMA_KEY}
        if not isinstance(version, int) or version not in range(1, len(cls.upgrades) + 2):
            raise msgspec.ValidationError(f"Its schema version is {version}, which needs a later release")
        return msgspec.convert(functools.reduce(_upgraded, cls.upgrades[version - 1 :], fields), cls)

    def to_json(self) -> dict[str, object]:
        """It is read back at once, so that a result which no page could show is never stored."""
        content = {**_part_json(self), SCHEMA_KEY: len(self.upgrades) + 1}
        self.from_json(content)
        return content


class Settings(msgspec.Struct):
    """Those of a run's options that its report reads."""

    @classmethod
    def of(cls, run: StoredRun) -> Self:
        return msgspec.convert(run.options, cls, strict=False)


class Inputs(msgspec.Struct):
    """Those of a run's inputs that its appendices read."""

    @classmethod
    def of(cls, run: StoredRun) -> Self:
        return msgspec.convert(run.inputs, cls)


def as_json(value: object) -> object:
    """Parts, the engine's results and numpy's values, however they are nested."""
    if isinstance(value, Part):
        return _part_json(value)
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    if isinstance(value, dict):
        return {str(key): as_json(item) for key, item in value.items()}
    return plain(value)


def as_stored(shape: type[_T], value: object) -> _T:
    """One of the engine's results, as the part that stores it."""
    return msgspec.convert(as_json(value), shape)


def fields_of(value: object, *left_out: str) -> dict[str, Any]:
    """The fields of one of the engine's results, for a part that has these and more of its own."""
    return {name: item for name, item in plain(value).items() if name not in left_out}


def _part_json(part: Part) -> dict[str, object]:
    config = part.__struct_config__
    tag: dict[str, object] = {config.tag_field: config.tag} if config.tag_field else {}
    fields = ((field, getattr(part, field.name)) for field in _fields(type(part)))
    return tag | {field.encode_name: as_json(item) for field, item in fields if item is not field.default}


@functools.cache
def _fields(shape: type[Part]) -> tuple[msgspec.structs.FieldInfo, ...]:
    return msgspec.structs.fields(shape)


def _upgraded(content: dict[str, object], upgrade: Upgrade) -> dict[str, object]:
    return upgrade(content)
