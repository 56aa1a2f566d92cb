"""The tab that sets policies side by side, and shows who gains. Laws and what-ifs each have a section."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from dashboard.components import widgets
from dashboard.components.chart_grid import ChartGrid
from dashboard.components.policy_list import PolicyList
from dashboard.components.prose import Prose
from dashboard.components.upload import Receiver
from dashboard.tabs.moment import Moment
from dashboard.tabs.slow import Slow
from dashboard.tabs.tab import Tab, Visit
from dashboard.views.shared import bills, effects, policy_words
from engine.analysis.compare import Comparison, compare_kinds, compared_statistics
from engine.parallel.executor import Progress
from engine.scenarios.catalogue import load_model
from engine.scenarios.policies import policy_from_bytes
from engine.scenarios.policy import LAW, WHAT_IF, Dosed
from engine.scenarios.scenario import Scenario
from engine.scenarios.text_files import MAX_TOML_BYTES


class _Compared(NamedTuple):
    scenario: Scenario
    kinds: dict[str, Comparison]
    facts: dict[str, dict[str, str]]  # by the policy's key


class PoliciesTab(Tab):
    def __init__(self, visit: Visit, model: str) -> None:
        self._visit, self._model = visit, model
        self._compared = Slow[_Compared](visit.jobs, self._draw, "Comparing the policies")
        receive = visit.on_loop(Receiver(MAX_TOML_BYTES, self._load, visit.frame.notify).receive)
        self._best: Tab | None = None
        if load_model(model).state:
            from dashboard.tabs.best_package import BestPackage  # brings in scipy

            self._best = BestPackage(visit, model)
        self._sections = {
            LAW: _Section(visit, model, LAW, receive, self._draw, [self._best.layout] if self._best else []),
            WHAT_IF: _Section(visit, model, WHAT_IF, receive, self._draw, []),
        }
        self.layout = widgets.column(*(section.layout for section in self._sections.values()), gap=28)

    def show(self, moment: Moment) -> None:
        self._moment = moment
        offered = self._offered()
        first = LAW if any(policy.is_law for policy, _ in offered) else WHAT_IF
        for kind, section in self._sections.items():
            section.offer([dosed for dosed in offered if dosed.policy.kind == kind], moment.scenario, kind == first)
        if self._best:
            self._best.show(moment)
        self._draw()

    def rest(self, moment: Moment) -> None:
        scenario, offered, paid_for = moment.scenario, self._offered(), self._visit.workspace.pays

        def work(progress: Progress) -> _Compared:
            kinds = compare_kinds(scenario, offered, paid_for, progress)
            alone = (pair for comparison in kinds.values() for pair in comparison.alone.values())
            return _Compared(
                scenario, kinds, {pair[0].policy.key: policy_words.facts(*pair, scenario) for pair in alone}
            )

        if offered:
            self._compared.refresh(self._key(), work, self._fail)

    def close(self) -> None:
        if self._best:
            self._best.close()

    def _offered(self) -> list[Dosed]:
        """One that is off is shown at its full dose."""
        doses = self._moment.scenario.doses
        return [policy.at(doses.get(key, 1)) for key, policy in self._visit.workspace.policies.items()]

    def _key(self) -> object:
        scenario = self._moment.scenario
        return scenario.key, scenario.doses, self._offered(), self._visit.workspace.pays

    def _draw(self) -> None:
        if (compared := self._compared.value) is not None:
            for kind in compared.kinds:
                self._sections[kind].draw(compared, self._compared.is_stale(self._key()))

    def _fail(self, reason: str) -> None:
        self._compared.forget()
        for section in self._sections.values():
            section.fail(reason)

    def _load(self, content: bytes, name: str) -> None:
        self._visit.workspace.enact(policy_from_bytes(content, name, self._model))
        self._visit.redraw()


class _Section:
    """The switches, table, charts and notes of one kind of policy."""

    def __init__(
        self,
        visit: Visit,
        model: str,
        kind: str,
        receive: Callable[..., None],
        redraw: Callable[[], None],
        tools: list[Any],
    ) -> None:
        self._visit, self._model, self._kind = visit, model, kind
        pay = visit.on_loop(lambda on: setattr(visit.workspace, "paid_for", bool(on)))
        self._list = PolicyList({"upload": receive, "pay": pay})
        state = load_model(model).state
        labels = {name: load_model(model).statistics[name].label for name in compared_statistics(model)}
        self._statistic = widgets.select("Chart", labels, redraw, state.aims[0] if state and kind == LAW else None)
        self._table, self._grid, self._about = Prose(), ChartGrid(visit.export, "policies"), Prose()
        self._chart_choice = widgets.row(self._statistic)
        self.layout = widgets.column(self._list, self._table, self._chart_choice, self._grid, *tools, self._about)

    def offer(self, offered: Sequence[Dosed], scenario: Scenario, is_first: bool) -> None:
        self.layout.visible, self._chart_choice.visible = is_first or bool(offered), bool(offered)
        can_pay = self._kind == LAW and load_model(self._model).state is not None
        self._list.show(
            model=self._model,
            heading=[policy_words.HEADINGS[self._kind], policy_words.LEADS[self._kind]] if offered else None,
            policies=[
                policy_words.control(policy) | {"dose": scenario.doses.get(policy.key, 0)} for policy, _ in offered
            ],
            paidFor=self._visit.workspace.paid_for if can_pay else None,
            fileLimit=MAX_TOML_BYTES if is_first else 0,
        )

    def draw(self, compared: _Compared, stale: bool) -> None:
        comparison, doses = compared.kinds[self._kind], compared.scenario.doses
        on, count = [key for key in comparison.alone if key in doses], len(comparison.package)
        columns = effects.columns(
            comparison, f"The {count} switched on" if len(on) > 1 else effects.together_title(comparison)
        )
        self._table.write(
            "policies.html",
            heading=policy_words.HEADINGS[self._kind],
            columns=columns,
            rows=[*bills.rows(columns), *effects.rows(columns)],
            verdicts=[effects.verdict(column.effect) for column in columns],
            gains=bills.gain_rows(columns),
            gains_guide=bills.gains_guide(columns[0].effect),
            on=doses,
            notes=[bills.note(columns), policy_words.doubt(comparison.together, self._kind)],
            leaves_out_others=len(on) < len(doses),
            stale=stale,
        )
        # Who gains from what is switched on, or with nothing on from the last column.
        whose, effect, _ = next((column for column in columns if [column.key] == on), columns[-1])
        gains = bills.who_gains(effect) or effects.who_gains(effect)
        cards = {"laws" if self._kind == LAW else "policies": effects.side_by_side(columns, self._statistic.value)}
        cards |= {key: card._replace(guide=f"This is for “{whose}”. {card.guide}") for key, card in gains.items()}
        self._grid.draw({key: card._replace(stale=stale) for key, card in cards.items()})
        about = [
            (dosed.policy, effects.moves(dosed, compared.scenario), compared.facts[key])
            for key, (dosed, _) in comparison.alone.items()
        ]
        self._about.write("policies_about.html", policies=about, stale=stale)

    def fail(self, reason: str) -> None:
        self._grid.draw({})
        self._about.say()
        self._table.write("problem.html", text=reason)
