"""Identities of the leave model, and its fast methods against the equations written out directly."""

import numba
import numpy as np
import pytest
from hypothesis import given, settings

import engine
from engine.models.leave import month
from engine.models.leave.careers import follow_careers, terms_in_force
from engine.models.leave.cohort import THRESHOLDS, follow_cohort
from engine.models.leave.equilibrium import find_equilibrium
from engine.models.leave.inputs import AGEING, AT_WORK, DISCOUNT, JOBS, ON_LEAVE, RETIREMENT, SKILLS, build_inputs
from engine.scenarios.files import shipped_preset
from tests.strategies import slider_box

WAGE_ERROR = 0.05  # allowed for the grid, on wages of about 25
SYMMETRIC = {
    "father_leave": 9, "mother_leave": 9, "mother_separation": 0.008, "childless_separation": 0.008,
    "entry_skill_women": 0.14, "flexibility_women": 0.783, "flexibility_mothers": 0,
}  # fmt: skip


def values(**changes):
    return shipped_preset("leave").values_with(changes)


def solved(**changes):
    equilibrium = find_equilibrium(build_inputs(values(**changes)))
    assert equilibrium.diagnostics.converged
    return equilibrium


@pytest.fixture(scope="module")
def baseline():
    return solved()


def after_learning(group, later):
    """E: the mean of `later` (4, X, J) over next month's skill."""
    return later + group.learning * (np.roll(later, -1, axis=1) - later)


def learned(group, matches):
    return matches - group.learning * matches + np.roll(group.learning * matches, 1, axis=1)


def months_one_by_one(side, floor, thresholds, count):
    """Yields the matches and summed log wages at the end of each month."""
    plan, spacing = month.plan_month(side.group, side.rules, side.wages, floor, thresholds)
    now, starts = month.entrants(side.group, thresholds), np.zeros((thresholds + 1, 4, month.CELLS))
    for _ in range(count):
        before, now = now, month.blank_cohort(thresholds)
        month.advance(plan, before, now, np.zeros(month.CELLS), starts, 1.0, 0.0)
        matches = now.matches[:, JOBS:].reshape(4, SKILLS, JOBS)
        yield matches, np.log(floor) * matches[AT_WORK,].sum() + spacing * now.above[:, AT_WORK].sum()


@settings(max_examples=25)
@given(slider_box("leave"))
def test_masses_balance(changes):
    equilibrium, p = solved(**changes), values(**changes)
    fertile = 0.5 * RETIREMENT / (RETIREMENT + AGEING)
    for side, leave in zip(equilibrium.sides, (p.mother_leave, p.father_leave), strict=True):
        by_stage = side.stocks.jobless.sum(1) + side.stocks.matches.sum((1, 2))
        assert by_stage.sum() == pytest.approx(0.5, abs=1e-7)
        assert by_stage[0] == pytest.approx(fertile * AGEING / (AGEING + p.birth_rate), abs=1e-7)
        assert by_stage[1] == pytest.approx(fertile * p.birth_rate / (p.birth_rate + AGEING + 1 / leave), abs=1e-7)
    jobless = sum(side.stocks.jobless.sum() for side in equilibrium.sides)
    assert equilibrium.vacancies.sum() == pytest.approx(jobless, abs=1e-7)


@settings(max_examples=25)
@given(slider_box("leave"))
def test_the_bellman_equations_and_the_budget_hold(changes):
    equilibrium = solved(**changes)
    inputs, sides = equilibrium.inputs, equilibrium.sides
    searchers = sum(
        s.group.search_jobless @ s.stocks.jobless.sum(1) + s.group.search_employed @ s.stocks.matches.sum((1, 2))
        for s in sides
    )
    tightness = inputs.meeting_rate / np.sqrt(searchers * equilibrium.vacancies.sum())
    offers = tightness * equilibrium.vacancies
    after_tax = inputs.output * (1 - equilibrium.tax * np.array([1, 0, 1, 1]))[:, None, None]
    gains = 0
    for group, forced, (jobless, surplus, _, _), rules, stocks, _ in sides:
        assert rules.offers == pytest.approx(offers, rel=1e-7)
        power, positive, loss = group.bargaining, np.maximum(surplus, 0), forced * np.minimum(surplus, 0)
        idle = group.transitions @ jobless
        hired = group.search_jobless[:, None] * ((power * positive + loss) @ rules.offers)
        assert jobless == pytest.approx(group.home + DISCOUNT * (idle + hired), abs=1e-7)
        step_up = np.maximum(positive[..., None, :] - (positive + loss)[..., None], 0) * (surplus > 0)[..., None, :]
        later = idle[..., None] + np.tensordot(group.transitions - np.diag(group.separation), positive + loss, 1)
        later += group.search_employed[:, None, None] * power * (step_up @ rules.offers)
        now = after_tax + group.amenity[:, None] - jobless[..., None] - equilibrium.vacancy_flow
        assert np.abs(now + DISCOUNT * after_learning(group, later) - surplus).max() < 1e-7
        gains += np.einsum("a,ax,axj->j", group.search_jobless, stocks.jobless, positive)
        gains += np.einsum("a,axn,axnj->j", group.search_employed, learned(group, stocks.matches), step_up)
    vacancy_flow = DISCOUNT * (1 - power) * tightness * gains - inputs.vacancy_cost
    assert equilibrium.vacancy_flow == pytest.approx(vacancy_flow, abs=1e-5)
    paid = sum((s.wages.starting * s.stocks.matches)[ON_LEAVE].sum() for s in sides)
    taxed = sum((inputs.output * s.stocks.matches)[AT_WORK,].sum() for s in sides)
    assert equilibrium.tax == pytest.approx(paid / taxed, abs=1e-7)


@pytest.mark.parametrize("changes", [{}, {"quota": True, "flexibility_women": 0, "flexibility_men": 0}])
def test_cohorts_of_all_ages_add_up_to_the_steady_state(changes):
    for side in solved(**changes).sides:
        total = sum(matches for matches, _ in months_one_by_one(side, 8.0, 1, 6000))
        assert np.abs(0.5 * total / (1 / AGEING + 1 / RETIREMENT) - side.stocks.matches).max() < 1e-7


@settings(max_examples=10)
@given(slider_box("leave"))
def test_the_chebyshev_series_equals_stepping_month_by_month(changes):
    equilibrium = solved(**changes)
    floor = equilibrium.inputs.wage_floor
    for side in terms_in_force(equilibrium):
        careers = follow_cohort(side.group, side.rules, side.wages, floor)
        matches, log_wages = map(np.array, zip(*months_one_by_one(side, floor, THRESHOLDS, 300), strict=True))
        assert np.abs(careers.matches - matches.reshape(25, 12, 4, SKILLS, JOBS).mean(1)).max() < 1e-7
        assert careers.log_wages.sum(1) == pytest.approx(log_wages.reshape(25, 12).mean(1), abs=1e-6)


def test_symmetric_genders_have_no_gap():
    result = engine.solve("leave", **SYMMETRIC)
    assert np.abs(result.arrays["gap"].values).max() < 1e-6
    assert np.abs(result.arrays["top_share"].values - 0.5).max() < 1e-6


def test_the_unit_of_money_does_not_matter(baseline):
    money = ("productivity", "home_output", "vacancy_cost", "wage_floor")
    money += ("flexibility_women", "flexibility_men", "flexibility_mothers")
    doubled = build_inputs(values(**{name: 2 * values()[name] for name in money}))
    doubled = find_equilibrium(doubled._replace(smoothing=2 * doubled.smoothing))
    before, after = (follow_careers(terms_in_force(e), e.inputs.wage_floor).gap for e in (baseline, doubled))
    assert after == pytest.approx(before, abs=1e-4)


def test_equal_tastes_give_equal_surpluses_past_forty():
    women, men = solved(flexibility_women=0.783).sides
    assert np.abs(women.worth.surplus[3] - men.worth.surplus[3]).max() < 1e-4


def test_wages_at_the_top_skill_past_forty_have_a_closed_form(baseline):
    ceiling = (1 - baseline.tax) * baseline.inputs.output[3, -1] - baseline.vacancy_flow
    for group, _, worth, rules, _, wages in baseline.sides:
        surplus, power = worth.surplus[3, -1], group.bargaining
        viable = surplus > 0
        assert viable.sum() > 10
        assert wages.highest[3, -1, viable] == pytest.approx(ceiling[viable], abs=1e-8)
        # The employer's share, (1−σ)S, is her profit now plus what outside offers leave of it next month.
        kept = (1 - power) * np.maximum(surplus[:, None] - np.maximum(surplus, 0), 0)
        offers = group.search_employed[3] * rules.offers
        later = (1 - RETIREMENT - group.separation[3] - offers.sum()) * (1 - power) * surplus + kept @ offers
        starting = ceiling - (1 - power) * surplus + DISCOUNT * later
        assert wages.starting[3, -1, viable] == pytest.approx(starting[viable], abs=1e-8)


@pytest.mark.parametrize("job", [1, 18])
def test_wages_on_a_fine_grid_agree_with_iterating_the_workers_value(baseline, job):
    group, _, worth, rules, _, wages = find_equilibrium(baseline.inputs, wage_nodes=4000).sides[0]
    power, own, rivals = group.bargaining, worth.kept[..., job, None], worth.kept
    bids = np.minimum(own, rivals) + power * np.abs(own - rivals)
    bounds = np.stack([wages.starting, wages.lowest, wages.highest], -1)[:, :, job]
    ours = np.concatenate([bounds, wages.contested[:, :, job, ::5]], -1)
    promised = np.concatenate([power * own, 0 * own, own, np.minimum(bids, own)[..., ::5]], -1)
    grid = np.add.outer(ours, [-WAGE_ERROR, WAGE_ERROR]).ravel()
    offers = group.search_employed[:, None, None] * rules.offers * (rivals > 0)
    gain = np.zeros((4, SKILLS, grid.size))
    for _ in range(600):
        held = np.clip(gain, 0, own)
        held[ON_LEAVE] = rules.accept[ON_LEAVE, :, job, None] * gain[ON_LEAVE]
        later = (group.transitions @ worth.jobless)[..., None]
        later = later + np.tensordot(group.transitions - np.diag(group.separation), held, 1)
        later += np.einsum("axn,axnw->axw", offers, np.maximum(bids[..., None] - held[:, :, None], 0))
        later += group.learning[..., job, None] * (np.roll(later, -1, axis=1) - later)
        gain = grid + group.amenity[:, None, job, None] - worth.jobless[..., None] + DISCOUNT * later
    under, over = np.einsum("axaxks->saxk", gain.reshape(4, SKILLS, *ours.shape, 2))
    bracketed = (under < promised) & (promised < over)
    assert bracketed[AT_WORK,].all()
    assert bracketed[ON_LEAVE, :, 0].all()


def test_finer_grids_barely_move_the_gap(baseline):
    fine = follow_careers(terms_in_force(find_equilibrium(baseline.inputs, wage_nodes=480)), 8.0, thresholds=480)
    assert follow_careers(terms_in_force(baseline), 8.0).gap == pytest.approx(fine.gap, abs=0.1)


@numba.njit
def pick(chances, draw):
    """The index that a uniform draw falls on, or the length if it falls beyond them all."""
    for index in range(chances.size):
        draw -= chances[index]
        if draw < 0:
            return index
    return chances.size


@numba.njit
def simulate(group, rules, wages, floor, people, rng):
    """Entrants' mean discounted utility and their mean log wage by year, from one random life after another."""
    utility, log_wages, at_work = 0.0, np.zeros(25), np.zeros(25)
    for _ in range(people):
        a, x, j, wage, weight = 0, pick(group.entry, rng.random()), -1, 0.0, 1.0
        for t in range(600):
            utility += weight * (group.home[x] if j < 0 else wage + group.amenity[a, j])
            weight *= DISCOUNT
            if 1 <= t <= 300 and j >= 0 and a != ON_LEAVE:
                log_wages[(t - 1) // 12] += np.log(max(wage, floor))
                at_work[(t - 1) // 12] += 1
            changed = j >= 0 and rng.random() < group.learning[a, x, j]
            x += changed
            draw, stays = rng.random(), group.transitions[a, a]
            if draw >= stays:
                others = group.transitions[a].copy()
                others[a] = 0
                a, changed = pick(others, draw - stays), True
                if a == 4:
                    break
            elif j >= 0 and draw >= stays - group.separation[a]:
                j = -1
            elif a != ON_LEAVE and draw < 0.2:  # no chance of an offer is higher
                n = pick(rules.offers, draw / (group.search_jobless[a] if j < 0 else group.search_employed[a]))
                if n < JOBS and rng.random() < rules.accept[a, x, n]:
                    if j < 0:
                        j, wage = n, wages.starting[a, x, n]
                    elif rng.random() < rules.prefer[a, x, j, n]:
                        j, wage, changed = n, wages.contested[a, x, n, j], False
                    else:
                        wage = max(wage, wages.contested[a, x, j, n])
            if changed and j >= 0:
                if rng.random() >= rules.accept[a, x, j]:
                    j = -1
                elif a != ON_LEAVE:
                    wage = min(max(wage, wages.lowest[a, x, j]), wages.highest[a, x, j])
    return utility / people, log_wages / at_work


@pytest.mark.parametrize("quota", [False, True])
def test_simulated_lives_are_worth_u_and_give_the_same_gap(quota):
    equilibrium, rng, log_wages = solved(quota=quota), np.random.default_rng(0), []
    for side in equilibrium.sides:
        assert side.rules.offers.sum() < 0.2
        utility, by_year = simulate(side.group, side.rules, side.wages, 8.0, 400_000, rng)
        assert utility == pytest.approx(side.group.entry @ side.worth.jobless[0], rel=0.01)
        log_wages.append(by_year)
    expected = follow_careers(terms_in_force(equilibrium), 8.0).gap
    assert 100 * (log_wages[1] - log_wages[0]) == pytest.approx(expected, abs=0.4)
