"""SCIP on a mixed-integer nonlinear model, with the tightest big-M for each player."""

import pyscipopt

from tests.benchmarks.answers import TOLERANCE, float_answer
from tests.benchmarks.tasks import load


def warm_up():
    pyscipopt.Model()


def solve(clock, game):
    game = load(game)
    model, x = _model(game)
    with clock:
        model.optimize()
    if model.getStatus() not in ("optimal", "gaplimit"):
        return {"status": "failed", "error": f"SCIP says {model.getStatus()}"}
    profile = {name: model.getVal(variable) for name, variable in x.items()}
    answer = float_answer(game, profile, model.getObjVal(), model.getDualbound())
    return answer | {"version": f"SCIP {model.version()} (pyscipopt {pyscipopt.__version__})"}


def _model(game):
    """A payoff is at least what either action earns, and at most what a used action earns."""
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParams({"limits/gap": TOLERANCE, "limits/absgap": TOLERANCE})
    x = {name: model.addVar(lb=0, ub=1) for name in game.players}
    for name, node in game.graph.nodes(data=True):
        tables = [[float(entry) for entry in table] for table in node["payoffs"]]
        chances = _chances(model, [x[other] for other in node["neighbors"]])
        payoff = model.addVar(lb=max(map(min, tables)), ub=max(map(max, tables)), obj=1)
        used = [model.addVar(vtype="B") for _ in tables]
        model.addCons(used[0] + used[1] >= 1)
        for action, chance in enumerate((1 - x[name], x[name])):
            own, other = tables[action], tables[1 - action]
            earned = pyscipopt.quicksum(p * c for p, c in zip(own, chances, strict=True))
            most_regret = max(0, *(b - a for a, b in zip(own, other, strict=True)))
            model.addCons(chance <= used[action])
            model.addCons(payoff >= earned)
            model.addCons(payoff <= earned + most_regret * (1 - used[action]))
    model.setMaximize()
    return model, x


def _chances(model, strategies):
    """The chance of each pure profile of some players, with a variable for each product."""
    chances = [1]
    for x in strategies:
        if len(chances) == 1:
            chances = [1 - x, x]
            continue
        joint = [model.addVar(lb=0, ub=1) for _ in chances]
        model.addCons(pyscipopt.quicksum(joint) == x)  # implied, but it tightens the relaxation
        for both, chance in zip(joint, chances, strict=True):
            model.addCons(both == chance * x)
            model.addCons(both <= chance)
        chances = [c for b, chance in zip(joint, chances, strict=True) for c in (chance - b, b)]
    return chances
