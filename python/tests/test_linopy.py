import linopy
import pandas as pd
import pytest
from support import Run, member, moves, names

import conefix

HOURS = pd.RangeIndex(6, name="hour")
PLANTS = pd.Index(["coal", "wind"], name="plant")


def test_a_family_gives_back_its_constraints_and_labels():
    m = linopy.Model()
    power = m.add_variables(0, coords=[PLANTS, HOURS], name="power")
    demand = m.add_constraints(power.sum("plant") >= pd.Series([52, 55, 540, 53, 56, 50], HOURS), name="demand")
    capacity = m.add_constraints(power <= 30, name="capacity")
    m.add_objective(power.sum())
    explanation = conefix.explain(m)
    assert names(explanation.members) == ["capacity[coal,2]", "capacity[wind,2]", "demand[2]"]
    found = member(explanation, "capacity[wind,2]")
    assert found.constraint is capacity and found.index == ("wind", 2)
    assert moves(conefix.correct(m, only=demand)) == {"demand[2]": (540, 60)}
    suspect = conefix.suspects(m)[0]
    assert (suspect.name, suspect.from_, suspect.to) == ("demand[2]", 540, 54)
    assert m.status == "initialized"


def test_a_range_a_bound_and_a_mask():
    m = linopy.Model()
    x = m.add_variables(0, pd.Series([1, 2], PLANTS), name="x")
    m.add_constraints(x.sum() >= 5, name="low")
    m.add_constraints(x.sum() <= 8, name="high")
    m.add_constraints(x <= pd.Series([-1, 9], PLANTS), name="masked", mask=pd.Series([False, True], PLANTS))
    explanation = conefix.explain(m)
    assert names(explanation.members) == ["low", "x[coal].upper", "x[wind].upper"]
    assert member(explanation, "x[wind].upper").variable is x
    assert moves(conefix.correct(m)) == {"low": (5, 3)}


def test_integers_indicators_and_sos_carry_over():
    m = linopy.Model()
    m.add_constraints(4 * m.add_variables(0, 9, name="crates", integer=True) == 9, name="order")
    on, flow = m.add_variables(name="on", binary=True), m.add_variables(0, 3, name="flow")
    m.add_constraints(on >= 0.5, name="run")
    m.add_indicator_constraints(on, 1, flow >= 3.25, name="least")
    share = m.add_variables(0, 5, coords=[pd.RangeIndex(2, name="k")], name="share")
    m.add_sos_constraints(share, 1, "k")
    m.add_constraints(share.sum() >= 8, name="both")
    assert moves(conefix.correct(m, hard="least")) == {"order": (9, 8), "run": (0.5, 0), "both": (8, 5)}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("method", ["sos2", "incremental"])
def test_what_a_piecewise_function_added_never_moves_and_is_not_shown(method):
    m = linopy.Model()
    x, y = m.add_variables(name="x"), m.add_variables(name="y")
    m.add_piecewise_formulation((x, [0, 1, 2]), (y, [0, 1, 4]), method=method)
    m.add_constraints(y >= 6, name="target")
    assert names(conefix.explain(m).members) == ["target"]
    assert moves(conefix.correct(m, relax_bounds=True)) == {"target": (6, 4)}
    assert {suspect.name for suspect in conefix.suspects(m)} == {"target"}


def test_frames_in_installed_packages_are_skipped(tmp_path):
    installed = tmp_path / "site-packages"
    installed.mkdir()
    (installed / "grid.py").write_text(
        "import linopy, pandas\n"
        "def network(loads):\n"
        "    m, hours = linopy.Model(), pandas.RangeIndex(len(loads), name='snapshot')\n"
        "    p = m.add_variables(0, coords=[hours], name='p')\n"
        "    m.add_constraints(p == pandas.Series(loads, hours), name='balance')\n"
        "    m.add_objective(p.sum())\n"
        "    return m\n"
    )
    run = Run(
        tmp_path,
        """
        import grid
        m = grid.network([4, 9, 5])  # @network
        m.add_constraints(m.variables["p"] <= 6, name="limit")  # @limit
        m.solve("highs", output_flag=False)
        """,
        path=[installed],
    )
    assert run.code == 1 and "grid.py" not in run.out
    assert "1 of the 3 constraints made here: snapshot = 1" in run.at("network")
    assert "1 of the 3 constraints made here: snapshot = 1" in run.at("limit")
