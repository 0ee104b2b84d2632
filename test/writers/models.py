"""Small models whose verdict turns on every name, bound and condition being read as it was meant.

Each part of a model can add at most a known amount to one sum. A row asks for exactly the total, which is feasible, or
for a little more, which is not. So a reader that loosens anything gets the second wrong, and one that tightens anything
gets the first wrong.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import product

INF = math.inf
CAP = 7.5

NAMES = [
    "2x4",
    "make_2024-01",
    "flow[a,b]",
    "at(2030-01-01,12:00)",
    "two words",
    "café",
    "e5",
    "p+q",
    "m/s",
    "k:1",
    "end",
    "st",
    "free",
    "bounds",
    "bin",
    "RHS",
    "inflow",
    "a_name_that_is_much_longer_than_any_field",
]
RANGES = [(0, INF), (-INF, INF), (-INF, 4), (-INF, -2), (-3, INF), (2, 5), (-5, -1), (3, 3), (0, 0), (0, 6)]


@dataclass
class Variable:
    name: str
    lower: float = 0
    upper: float = INF
    kind: str = "continuous"  # or integer, binary, semicontinuous


@dataclass
class Row:
    name: str
    terms: dict[int, float]
    lower: float = -INF
    upper: float = INF
    indicator: tuple[int, int] | None = None  # the binary variable, and the value at which the row counts

    def sides(self) -> list[tuple[str, str, float]]:
        """Name, sense and limit of each row that a tool without ranges needs."""
        if self.lower == self.upper:
            return [(self.name, "=", self.lower)]
        ends = [(sense, limit) for sense, limit in ((">", self.lower), ("<", self.upper)) if math.isfinite(limit)]
        return [(self.name + "_" * k, sense, limit) for k, (sense, limit) in enumerate(ends)]


@dataclass
class Model:
    name: str
    feasible: bool
    variables: list[Variable] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    sets: list[tuple[int, list[int]]] = field(default_factory=list)


class Builder:
    """Adds parts to a model, and keeps the most that `direction` times their sum can be."""

    def __init__(self, model: Model, names: list[str], direction: int) -> None:
        self.model, self.names, self.direction = model, names, direction
        self.goal: dict[int, float] = {}
        self.best = 0.0

    def variable(self, lower: float, upper: float, kind: str = "continuous") -> int:
        index = len(self.model.variables)
        name = self.names[index] if index < len(self.names) else f"v{index}"
        self.model.variables.append(Variable(name, lower, upper, kind))
        return index

    def row(self, terms: dict[int, float], lower: float = -INF, upper: float = INF) -> Row:
        index = len(self.model.rows)
        name = f"{self.names[index]}.r" if index < len(self.names) else f"r{index}"
        self.model.rows.append(Row(name, terms, lower, upper))
        return self.model.rows[-1]

    def bounded(self, lower: float, upper: float, kind: str) -> None:
        x = self.variable(lower, upper, kind)
        self.row({x: 2}, -2 * CAP, 2 * CAP)
        reach = min(CAP, upper if self.direction > 0 else -lower)
        self.goal[x] = self.direction
        self.best += reach if kind == "continuous" else math.floor(reach)

    def semicontinuous(self) -> None:
        in_gap, in_range = (self.variable(2, 5, "semicontinuous") for _ in range(2))
        self.row({in_gap: 1}, upper=1.5)
        self.goal |= {in_gap: 1, in_range: 1}
        self.best += 5

    def sos(self) -> None:
        for kind, most in ((1, 4), (2, 5)):
            members = [self.variable(0, upper) for upper in (4, 1, 3)]
            self.model.sets.append((kind, members))
            self.goal |= dict.fromkeys(members, 1)
            self.best += most

    def indicator(self) -> None:
        x, switch = self.variable(0, 6), self.variable(0, 1, "binary")
        self.row({x: 1}, upper=2).indicator = (switch, 1)
        self.row({x: 1}, upper=3).indicator = (switch, 0)
        self.goal[x] = 1
        self.best += 3

    def empty(self) -> None:
        self.row({}, lower=-1)


def models(features: Collection[str], avoided: Collection[str] = ()) -> Iterator[Model]:
    """`features` are the methods of `Builder` that a tool can state, and `avoided` the names that it cannot take."""
    awkward = [name for name in NAMES if name not in avoided]
    # Some tools drop all names if one has a character that they dislike.
    name_sets = {"awkward": awkward, "words": [name for name in awkward[::-1] if name.isascii() and name.isalnum()]}
    for (style, names), kind, direction, feasible in product(
        name_sets.items(), ("continuous", "integer"), (1, -1), (True, False)
    ):
        model = Model(f"{style}_{kind}_{'up' if direction > 0 else 'down'}_{'yes' if feasible else 'no'}", feasible)
        builder = Builder(model, names, direction)
        for lower, upper in RANGES:
            builder.bounded(lower, upper, kind)
        if kind == "integer":
            for lower, upper in ((0, 1), (0, 0), (1, 1)):
                builder.bounded(lower, upper, "binary")
        for feature in features:
            if kind == "integer" or feature == "empty":
                getattr(builder, feature)()
        builder.row(builder.goal, lower=builder.best + (0 if feasible else 0.25))
        yield model
