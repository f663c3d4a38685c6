"""What all input and result models have in common."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pkgutil import resolve_name
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    PrivateAttr,
    StringConstraints,
)

from gdm.errors import InputError, Problem, Where, ranked

FORMAT = 1
"""The newest version of the file formats."""

Name = Annotated[str, StringConstraints(min_length=1, max_length=500, pattern=r"^[^\x00-\x1f\x7f]+$")]
Ratio = Annotated[float, PlainSerializer(lambda x: str(x) if math.isinf(x) else x, when_used="json")]
"""A number that may be infinite, which JSON holds as the string "inf"."""

Version = Annotated[Literal[1], BeforeValidator(lambda value: 1 if value in ("1", "1.0") else value)]
BlankIsEmpty = BeforeValidator(lambda value: {} if value in ("", None) else value)
"""For a section whose heading stands with nothing under it."""
OneOrMany = BeforeValidator(lambda value: () if value in ("", None) else (value,) if isinstance(value, str) else value)
Names = Annotated[tuple[Name, ...], OneOrMany]


class Frozen(BaseModel):
    """An immutable model that refuses unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, populate_by_name=True)


class LocatedDict(dict[str, Any]):
    """A mapping read from a file, which knows the file and line of each key."""

    __slots__ = ("places",)
    places: dict[str | int, tuple[str, int | None]]


class LocatedList(list[Any]):
    """A list read from a file, which knows the file and line of each item."""

    __slots__ = ("places",)
    places: dict[str | int, tuple[str, int | None]]


@dataclass(frozen=True)
class Origin:
    """Where a document was read from. It takes no part in comparing documents."""

    file: str | None = field(default=None, compare=False)
    data: Any = field(default=None, compare=False, repr=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)
    """What the reader had to assume. Every result repeats these."""

    def place(self, where: Where) -> tuple[str | None, int | None]:
        """File and line of an entry, or of the nearest entry around it."""
        found: tuple[str | None, int | None] = (self.file, None)
        node = self.data
        for key in where:
            if key in getattr(node, "places", ()):
                found, node = node.places[key], node[key]
        return found

    def within(self, where: Where) -> "Origin":
        """The origin of a document that is made of one entry's keys, laid over those at the top of the file."""
        node = self.data
        for key in where:
            node = node[key] if key in getattr(node, "places", ()) else None
        if not isinstance(node, LocatedDict):
            return self
        data = LocatedDict({**self.data, **node})
        data.places = self.data.places | node.places
        return replace(self, data=data)

    def locate(self, problem: Problem) -> Problem:
        """The problem with its file and line filled in."""
        if problem.file is not None:
            return problem
        file, line = self.place(problem.where)
        return replace(problem, file=file, line=line)


class Document(Frozen):
    """A whole file."""

    format: Version = 1
    _origin: Origin = PrivateAttr(default=Origin())

    @property
    def origin(self) -> Origin:
        return self._origin

    def with_origin(self, origin: Origin) -> Self:
        """A copy whose errors point into that file."""
        copy = self.model_copy()
        copy._origin = origin
        return copy

    def refusal(self, problems: Iterable[Problem], kind: type[InputError] = InputError) -> InputError:
        """An error that gives the file and line of each problem, in the file's order."""
        located = dict.fromkeys(self._origin.locate(problem) for problem in problems)
        return kind(*sorted(located, key=lambda problem: (problem.file or "", problem.line or 0)))


class Result(Frozen):
    """The answer to a question. It shows as tables in a notebook."""

    format: Literal[1] = 1
    warnings: Annotated[tuple[str, ...], AfterValidator(ranked)] = ()
    """The gravest first."""

    def _repr_html_(self) -> str:
        """A notebook looks for this method. The view is named and not imported, as schemas know of no other layer."""
        return str(resolve_name("gdm.views.notebook:result_html")(self))


class Labelled(Result):
    """A result that names components, gates or other targets."""

    labels: dict[str, str] = {}
    """By name, for those that the plant gives a label."""
