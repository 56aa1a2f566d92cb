"""The headline says whose pay moved, in every model."""

import math

import pytest

import engine
from dashboard.views.shared.words import whose_pay
from dashboard.views.spec import load_view
from engine.scenarios.solving import solve_scenario
from tests.two_scenarios import two_scenarios


@pytest.mark.parametrize("model", engine.model_names())
def test_a_change_in_the_gap_says_whose_pay_moved(model):
    before, after = map(solve_scenario, two_scenarios(model))
    text = whose_pay(after, before)
    for name in load_view(model).paid:
        change = after.statistics[name] / before.statistics[name] - 1
        assert f"{'up' if change > 0 else 'down'} {abs(change):.1%}" in text
    assert whose_pay(before, before) == ""


def test_the_graduate_premium_is_the_log_ratio_of_the_two_wages():
    found = engine.solve("workforce").statistics
    assert math.log(found.pay_graduates / found.pay_others) == pytest.approx(found.graduate_premium)


def test_a_users_own_money_is_neither_called_dollars_nor_compared_with_them():
    us, local = engine.solve("economy"), engine.solve("economy", units="own", pay_unit=7)
    assert load_view("economy").sentence(local, local) == "Women earn 74% of what men earn."
    assert whose_pay(local, us) == ""
