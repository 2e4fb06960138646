"""The covering programs that the peers are given."""

import math
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Cover:
    """Sensors with traffic 1, and the densest regions as lists of their numbers."""

    sensors: int
    regions: list[list[int]]
    capacity: int | None

    def copies(self, region: list[int]) -> int:
        """Return the most relays that a region can need."""
        return math.ceil(len(region) / self.capacity) if self.capacity else 1


@dataclass(frozen=True)
class Column:
    """A variable from 0 to upper."""

    cost: int
    upper: int
    integer: bool


@dataclass(frozen=True)
class Row:
    """A sum of columns, each with its coefficient, that is at least lower."""

    terms: dict[int, int]
    lower: int


@dataclass
class Program:
    """An integer program, to be minimised."""

    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)


def program_of(cover: Cover) -> Program:
    """Return the plain set cover, and with a capacity a share for each sensor in each region."""
    program = Program([Column(1, cover.copies(region), integer=True) for region in cover.regions])
    near: list[dict[int, int]] = [{} for _ in range(cover.sensors)]
    served: list[dict[int, int]] = [{} for _ in range(cover.sensors)]
    for count, region in enumerate(cover.regions):
        for sensor in region:
            near[sensor][count] = 1
        if cover.capacity is None or len(region) <= cover.capacity:
            for sensor in region:
                served[sensor][count] = 1
            continue
        load = {count: cover.capacity}
        for sensor in region:
            share = len(program.columns)
            program.columns.append(Column(0, 1, integer=False))
            served[sensor][share], load[share] = 1, -1
        program.rows.append(Row(load, 0))
    program.rows += [Row(terms, 1) for terms in near]
    program.rows += [Row(terms, 1) for terms, plain in zip(served, near, strict=True) if terms != plain]
    return program
