import pyomo.environ as pyo
import pytest
from pyomo.gdp import Disjunction
from support import Run, member, moves, names

import conefix

DAYS = ["mon", "tue", "wed", "thu", "fri", "sat"]


def plan():
    m = pyo.ConcreteModel()
    m.need = pyo.Param(DAYS, initialize=dict(zip(DAYS, [52, 55, 540, 53, 56, 50], strict=True)), mutable=True)
    m.make = pyo.Var(["a", "b"], DAYS, domain=pyo.NonNegativeReals)
    m.demand = pyo.Constraint(DAYS, rule=lambda m, day: m.make["a", day] + m.make["b", day] >= m.need[day])
    m.capacity = pyo.Constraint(["a", "b"], DAYS, rule=lambda m, plant, day: m.make[plant, day] <= 30)
    m.cost = pyo.Objective(expr=sum(m.make.values()))
    return m


def test_a_family_gives_back_its_constraints_and_indices():
    m = plan()
    explanation = conefix.explain(m)
    assert names(explanation.members) == ["capacity[a,wed]", "capacity[b,wed]", "demand[wed]"]
    found = member(explanation, "capacity[b,wed]")
    assert found.constraint is m.capacity["b", "wed"]
    assert found.index == ("b", "wed")
    for hard in (m.demand, "demand", "demand[*]", [m.demand["wed"]]):
        assert moves(conefix.correct(m, hard=hard)) == {"capacity[a,wed]": (30, 270), "capacity[b,wed]": (30, 270)}


def test_a_parameter_counts_at_its_present_value():
    m = plan()
    suspect = conefix.suspects(m)[0]
    assert (suspect.constraint is m.demand["wed"], suspect.from_, suspect.to) == (True, 540, 54)
    m.need[suspect.index] = suspect.to
    assert conefix.explain(m).status == "feasible"


def test_one_end_of_a_range_moves_and_a_constant_stays_on_the_left():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(0, 2))
    m.window = pyo.Constraint(expr=pyo.inequality(7, m.x + 1, 9))
    m.off = pyo.Constraint(expr=m.x >= 100)
    m.off.deactivate()
    explanation = conefix.explain(m)
    assert names(explanation.members) == ["window", "x.upper"]
    assert member(explanation, "x.upper").variable is m.x
    assert moves(conefix.correct(m)) == {"window": (7, 3)}


def test_a_fixed_variable_is_named_and_stays_fixed():
    m = pyo.ConcreteModel()
    m.x, m.y, m.rate = pyo.Var(), pyo.Var(), pyo.Var()
    m.x.fix(1)
    m.rate.fix(2)
    m.total = pyo.Constraint(expr=m.x + m.y >= 10)
    m.limit = pyo.Constraint(expr=m.rate * m.y <= 6)
    m.wide = pyo.Constraint(expr=pyo.inequality(m.x, m.y, 99))
    assert names(conefix.explain(m).members) == ["limit", "total", "x.fixed"]
    assert m.x.fixed and m.rate.fixed and not m.y.fixed


def test_integers_and_sos_carry_over():
    m = pyo.ConcreteModel()
    m.open = pyo.Var([1, 2], domain=pyo.Binary)
    m.share = pyo.Constraint(expr=2 * m.open[1] + 2 * m.open[2] == 3)
    assert conefix.correct(m).distance == pytest.approx(1)
    assert conefix.correct(m, relax_integers=True).status == "feasible"

    m = pyo.ConcreteModel()
    m.x = pyo.Var([1, 2], bounds=(0, 5))
    m.both = pyo.Constraint(expr=m.x[1] + m.x[2] >= 8)
    m.either = pyo.SOSConstraint(var=m.x, sos=1)
    assert moves(conefix.correct(m)) == {"both": (8, 5)}


def test_a_cone():
    m = pyo.ConcreteModel()
    m.x, m.y, m.t = pyo.Var(bounds=(3, None)), pyo.Var(bounds=(4, None)), pyo.Var(bounds=(0, None))
    m.cone = pyo.Constraint(expr=m.x**2 + m.y**2 <= m.t**2)
    m.reach = pyo.Constraint(expr=m.t <= 2)
    assert member(conefix.explain(m), "cone").constraint is m.cone
    assert moves(conefix.correct(m)) == {"reach": (2, 5)}


def test_the_rows_of_a_piecewise_function_are_hard_and_no_members():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, 2)), pyo.Var()
    m.curve = pyo.Piecewise(m.y, m.x, pw_pts=[0, 1, 2], f_rule=[0, 3, 4], pw_constr_type="UB")
    m.target = pyo.Constraint(expr=m.y >= 6)
    assert names(conefix.explain(m).members) == ["target", "x.upper"]
    assert moves(conefix.correct(m)) == {"target": (6, 4)}


def test_what_cannot_be_stated_is_refused_by_name_or_left_out():
    m = plan()
    m.growth = pyo.Constraint(expr=pyo.exp(m.make["a", "mon"]) <= 9)
    with pytest.raises(conefix.UnsupportedModelError, match=r"^growth is neither"):
        conefix.explain(m)
    explanation = conefix.explain(m, skip_unsupported=True)
    assert explanation.status == "infeasible" and explanation.relaxed and "growth" in explanation.warnings[0]

    m = plan()
    m.choice = Disjunction(expr=[[m.make["a", "mon"] == 0], [m.make["b", "mon"] == 0]])
    with pytest.raises(conefix.UnsupportedModelError, match=r"^choice is a Disjunction"):
        conefix.explain(m)


# These two raise on an infeasible model, and the third returns.
@pytest.mark.parametrize(
    "solve",
    [
        'SolverFactory("appsi_highs").solve(m)',
        'SolverFactory("highs").solve(m)',
        'SolverFactory("gurobi_direct").solve(m)',
    ],
)
def test_a_script_is_marked_on_its_declarations_and_additions(tmp_path, solve):
    run = Run(
        tmp_path,
        f"""
        from pyomo.environ import *
        m = ConcreteModel()
        m.x = Var(range(6), bounds=(0, 10))  # @x
        m.cost = Objective(expr=m.x[0])
        def ramp(m, hour):
            return m.x[hour] - m.x[hour - 1] >= 3
        m.ramp = Constraint(range(1, 6), rule=ramp)  # @ramp
        m.cuts = ConstraintList()
        for k in (2, 3):
            m.cuts.add(m.x[k] <= 4 * k - 3)  # @cuts
        m.ramp[4].deactivate()
        {solve}
        """,
    )
    assert run.code == 1
    assert "2 of the 4 constraints made here: hour = 1, 2" in run.at("ramp")
    assert "1 of the 2 constraints made here: k = 2" in run.at("cuts")
    assert "x[0].lower" in run.at("x")
