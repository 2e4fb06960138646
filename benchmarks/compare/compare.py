"""Time relayplan and its peers on the same first-phase covers, and print a table."""

import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict, dataclass
from pathlib import Path

from peers import PEERS, Result
from programs import Cover

# Sensor ranges and capacities for the public files that the manual quotes.
SETTINGS: dict[str, list[tuple[float, int | None]]] = {
    "iotlab_grenoble.csv": [(2, None), (2, 12)],
    "pr439.tsp": [(500, None), (1000, None), (500, 10), (1000, 20)],
    "melbourne_parking_sensors.csv": [(50, None)],
}
# Seconds beyond its limit that a peer has for starting up and building its model.
GRACE = 8


class CompareError(Exception):
    """A reason why the comparison cannot go on."""


@dataclass(frozen=True)
class Case:
    """A file of positions, with traffic 1 a sensor."""

    file: Path
    radius: float
    capacity: int | None


def cases_of(argument: str) -> list[Case]:
    """Return the cases that a directory, a known file or FILE:RANGE[:CAPACITY] stands for."""
    path = Path(argument)
    if path.is_dir():
        found = [case for name in SETTINGS if (path / name).is_file() for case in cases_of(str(path / name))]
        if not found:
            raise CompareError(f"{path} holds none of {', '.join(SETTINGS)}")
        return found
    name, *numbers = argument.split(":")
    if not Path(name).is_file():
        raise CompareError(f"{name}: no such file or directory")
    if not numbers and path.name in SETTINGS:
        return [Case(path, radius, capacity) for radius, capacity in SETTINGS[path.name]]
    try:
        if len(numbers) in (1, 2):
            return [Case(Path(name), float(numbers[0]), int(numbers[1]) if numbers[1:] else None)]
    except ValueError:
        pass
    raise CompareError(f"{argument}: write FILE:RANGE or FILE:RANGE:CAPACITY, with a whole capacity")


def output_of(command: list[str], timeout: float | None = None) -> str:
    """Run a command and return what it prints."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, check=False)
    if done.returncode != 0:
        raise CompareError(f"{' '.join(command)} failed:\n{done.stderr.strip()}")
    return done.stdout


@dataclass(frozen=True)
class Bench:
    """The settings that all runs share."""

    relayplan: str
    limit: float
    threads: int
    scratch: Path

    def table_of(self, file: Path) -> Path:
        """Return a file that relayplan reads: the same one, unless it is from TSPLIB."""
        if file.suffix != ".tsp":
            return file
        rows = [line.split() for line in file.read_text().partition("NODE_COORD_SECTION")[2].splitlines()]
        table = self.scratch / "positions.csv"
        table.write_text("id,x,y\n" + "".join(",".join(row) + "\n" for row in rows if len(row) == 3))
        return table

    def ours(self, case: Case) -> Result:
        """Time the whole command, from reading the positions to printing a checked plan."""
        command = [self.relayplan, "plan", str(self.table_of(case.file)), "--sensor-range", str(case.radius), "--json"]
        command += ["--method", "exact", "--time-limit", f"{self.limit}s", "--threads", str(self.threads)]
        if case.capacity is not None:
            command += ["--capacity", str(case.capacity)]
        began = time.perf_counter()
        text = output_of(command)
        seconds, plan = time.perf_counter() - began, json.loads(text)
        return Result(seconds, plan["lower_bound"], plan["added"])

    def cover_of(self, case: Case) -> Cover:
        """Have relayplan list the densest regions, which the peers get for free."""
        model = self.scratch / "cover.mps"
        command = [self.relayplan, "export", str(self.table_of(case.file)), "--sensor-range", str(case.radius)]
        output_of([*command, "--model", "cover", "-o", str(model)])
        regions = [region["sensors"] for region in json.loads(Path(f"{model}.map.json").read_text())["regions"]]
        return Cover(1 + max(map(max, regions)), regions, case.capacity)

    def theirs(self, peer: str, cover: Cover) -> Result:
        """Run a peer in a process of its own."""
        source, target = self.scratch / "cover.json", self.scratch / "result.json"
        source.write_text(json.dumps(asdict(cover)))
        command = [sys.executable, str(Path(__file__).with_name("peers.py")), peer, str(self.limit), str(self.threads)]
        try:
            output_of([*command, str(source), str(target)], self.limit + GRACE)
        except subprocess.TimeoutExpired:
            return Result(self.limit, 0, None)
        return Result(**json.loads(target.read_text()))


def cell(result: Result) -> str:
    """Show the seconds to a proof, or else how far the run got."""
    if result.proved:
        return f"{result.seconds:.3f}" if result.seconds < 0.1 else f"{result.seconds:.2f}"
    return "no cover" if result.relays is None else f"{result.bound}..{result.relays}"


def ratio(ours: Result, theirs: list[Result], limit: float) -> str:
    """Show how many times sooner relayplan had its proof than the fastest peer."""
    if not ours.proved:
        return "-"
    fastest = min((result.seconds for result in theirs if result.proved), default=math.inf)
    return f"{fastest / ours.seconds:.1f}" if math.isfinite(fastest) else f"over {limit / ours.seconds:.0f}"


def row_of(bench: Bench, case: Case, peers: list[str]) -> list[str]:
    """Run one case, and check that no bound exceeds anyone's cover."""
    runs = [bench.ours(case)]
    if runs[0].seconds < 1:
        runs += [bench.ours(case), bench.ours(case)]
    middle = statistics.median_high(run.seconds for run in runs)
    ours, cover = next(run for run in runs if run.seconds == middle), bench.cover_of(case)
    theirs = [bench.theirs(peer, cover) for peer in peers]
    results = [ours, *theirs]
    if max(r.bound for r in results) > min(r.relays for r in results if r.relays is not None):
        raise CompareError(f"{case}: a bound exceeds a cover: {dict(zip(['relayplan', *peers], results, strict=True))}")
    setting = [case.file.name, f"{case.radius:g}", str(case.capacity or "none"), str(ours.relays)]
    return [*setting, *map(cell, results), ratio(ours, theirs, bench.limit)]


def main() -> None:
    """Print the table, a row at a time."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("inputs", nargs="+", help=f"FILE:RANGE[:CAPACITY], or any of {', '.join(SETTINGS)}, or their folder")
    parser.add_argument("--relayplan", default="relayplan", help="the command to measure")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each run")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--peer", action="append", choices=list(PEERS), help="repeatable; the default is all")
    options = parser.parse_args()
    peers = options.peer or list(PEERS)
    cases = [case for argument in options.inputs for case in cases_of(argument)]
    print(f"Seconds to a proof, or bound..cover after {options.time_limit:g} s.\n")
    header = ["Positions", "Range", "Capacity", "Relays", "relayplan", *peers, "Times faster"]
    print("|", " | ".join(header), "|\n|" + " --- |" * len(header), flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.relayplan, options.time_limit, options.threads, Path(scratch))
        for case in cases:
            print("|", " | ".join(row_of(bench, case, peers)), "|", flush=True)


if __name__ == "__main__":
    try:
        main()
    except (CompareError, OSError) as error:
        sys.exit(f"compare: {error}")
