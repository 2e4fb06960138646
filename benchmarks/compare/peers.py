"""Solve one cover with one peer: peers.py NAME SECONDS THREADS COVER.json RESULT.json.

Each run has a process of its own and imports only its peer, because OR-Tools and
highspy each bring a HiGHS library, and the two clash. The clock starts once the
peer is imported and holds the program.
"""

import json
import math
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path

from programs import Cover, program_of


@dataclass(frozen=True)
class Result:
    """How far a run got."""

    seconds: float
    bound: int
    relays: int | None

    @property
    def proved(self) -> bool:
        """Whether the cover meets the bound."""
        return self.relays == self.bound


def _result(began: float, bound: float, objective: float | None) -> Result:
    seconds = time.perf_counter() - began
    relays = round(objective) if objective is not None and math.isfinite(objective) else None
    return Result(seconds, math.ceil(max(0.0, bound) - 1e-6), relays)


def _highs(cover: Cover, limit: float, threads: int) -> Result:
    import highspy

    program, solver = program_of(cover), highspy.Highs()
    for name, value in {"output_flag": False, "time_limit": limit, "threads": threads, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(name, value)
    for number, column in enumerate(program.columns):
        solver.addCol(column.cost, 0, column.upper, 0, [], [])
        if column.integer:
            solver.changeColIntegrality(number, highspy.HighsVarType.kInteger)
    for row in program.rows:
        solver.addRow(row.lower, math.inf, len(row.terms), list(row.terms), list(row.terms.values()))
    began = time.perf_counter()
    solver.run()
    info = solver.getInfo()
    return _result(began, info.mip_dual_bound, info.objective_function_value)


def _scip(cover: Cover, limit: float, _threads: int) -> Result:
    import pyscipopt

    program, model = program_of(cover), pyscipopt.Model()
    model.hideOutput()
    model.setParam("limits/time", limit)
    x = [model.addVar(vtype="I" if c.integer else "C", ub=c.upper, obj=c.cost) for c in program.columns]
    for row in program.rows:
        model.addCons(pyscipopt.quicksum(value * x[j] for j, value in row.terms.items()) >= row.lower)
    began = time.perf_counter()
    model.optimize()
    return _result(began, model.getDualbound(), model.getObjVal() if model.getNSols() else None)


def _cp_sat(cover: Cover, limit: float, threads: int) -> Result:
    from ortools.sat.python import cp_model

    program, model, solver = program_of(cover), cp_model.CpModel(), cp_model.CpSolver()
    x = [model.new_int_var(0, column.upper, "") for column in program.columns]
    for row in program.rows:
        model.add(cp_model.LinearExpr.weighted_sum([x[j] for j in row.terms], list(row.terms.values())) >= row.lower)
    model.minimize(cp_model.LinearExpr.weighted_sum(x, [column.cost for column in program.columns]))
    solver.parameters.max_time_in_seconds = limit
    # With fewer workers CP-SAT leaves out the strategies that bound a cover.
    solver.parameters.num_workers = max(8, threads)
    began = time.perf_counter()
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return _result(began, solver.best_objective_bound, solver.objective_value if found else None)


def _spopt(cover: Cover, limit: float, threads: int) -> Result:
    """Give LSCP a site for each relay that a region can need. Its time includes building the model."""
    import numpy as np
    import pulp
    from spopt.locate import LSCP

    sites = [region for region in cover.regions for _ in range(cover.copies(region))]
    distance = np.full((cover.sensors, len(sites)), 2.0)
    for site, region in enumerate(sites):
        distance[region, site] = 0
    loads = {}
    if cover.capacity:
        loads["demand_quantity_arr"] = np.ones(cover.sensors)
        loads["facility_capacity_arr"] = np.full(len(sites), cover.capacity)
    began = time.perf_counter()
    problem = LSCP.from_cost_matrix(distance, 1, **loads).problem
    left = max(0.0, limit - (time.perf_counter() - began))
    problem.solve(pulp.HiGHS(msg=False, timeLimit=left, threads=threads, gapRel=0))
    info = problem.solverModel.getInfo()
    return _result(began, info.mip_dual_bound, info.objective_function_value)


PEERS: dict[str, Callable[[Cover, float, int], Result]] = {
    "HiGHS": _highs,
    "SCIP": _scip,
    "CP-SAT": _cp_sat,
    "spopt": _spopt,
}

if __name__ == "__main__":
    peer, seconds, cores, source, target = sys.argv[1:]
    outcome = PEERS[peer](Cover(**json.loads(Path(source).read_text())), float(seconds), int(cores))
    Path(target).write_text(json.dumps(asdict(outcome)))
