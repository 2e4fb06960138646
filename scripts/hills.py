#!/usr/bin/env python3
"""Write the made-up hills of examples/ and their sensors. Run it in the repository's root."""

import math
import random
from pathlib import Path

COLUMNS, ROWS, CELL = 112, 80, 60

# Each hill has a centre, two half-widths, a turn in degrees and a height, all else in metres.
HILLS = [
    (2300, 2900, 1500, 380, 65, 210),
    (4500, 1700, 1300, 420, -25, 170),
    (5100, 3800, 600, 520, 0, 240),
    (900, 4100, 700, 450, 20, 130),
    (3300, 500, 600, 350, 10, 90),
    (6300, 2500, 450, 600, 0, 110),
]


def ground(x: float, y: float) -> float:
    height = 320 + 0.008 * y + 9 * math.sin(x / 310 + math.sin(y / 420)) * math.cos(y / 270)
    for east, north, length, width, turn, top in HILLS:
        cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
        along = ((x - east) * cos + (y - north) * sin) / length
        across = ((y - north) * cos - (x - east) * sin) / width
        height += top * math.exp(-(along**2) - across**2)
    return height


def raster() -> list[str]:
    lines = [f"ncols {COLUMNS}", f"nrows {ROWS}", "xllcorner 0", "yllcorner 0", f"cellsize {CELL}"]
    for row in reversed(range(ROWS)):
        lines.append(" ".join(f"{ground((col + 0.5) * CELL, (row + 0.5) * CELL):.0f}" for col in range(COLUMNS)))
    return lines


def sensors() -> list[str]:
    """Scatter gauges over the valleys. Every sixth stands on a pole."""
    rng = random.Random(1)
    places: list[tuple[int, int]] = []
    while len(places) < 36:
        place = (round(200 + 6300 * rng.random()), round(200 + 4400 * rng.random()))
        if ground(*place) < 390 and all(math.dist(place, other) > 450 for other in places):
            places.append(place)
    lines = ["id,x,y,role,antenna height (m)", "farm,600,700,base,10"]
    for i, (x, y) in enumerate(places, 1):
        lines.append(f"gauge{i},{x},{y},sensor,{4 if i % 6 == 0 else 1.5}")
    return lines


Path("examples/hills.asc").write_text("\n".join(raster()) + "\n")
Path("examples/hills.csv").write_text("\n".join(sensors()) + "\n")
