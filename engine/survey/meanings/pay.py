"""Whether a column of pay holds earnings, or a wage by the hour that must first be multiplied by hours."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from engine.errors import InputError, quoted
from engine.result import Array
from engine.survey.meanings.screening import Screening
from engine.survey.meanings.suspects import FEWEST_TO_JUDGE, period_of
from engine.survey.options import PAY_KINDS, WEEKS_IN, Ambiguous
from engine.survey.tables.cells import words
from engine.survey.tables.column import Mask
from engine.survey.tables.roles import kind_of, matches, says_period
from engine.survey.tables.vocabulary import lists, pattern

# In multiples of a week's hours: as a week's earnings, these would be 3 and 10 an hour.
_SMALL, _MODEST = 3, 10
_MOST_UNLIKE = 8
_ENOUGH = 50_000
_LARGEST_LOG = 18  # 65 million


class Evidence(NamedTuple):
    pay: float  # medians
    hours: float
    slope: float  # of log pay on log hours within a sex: near 1 for earnings, and near 0 for an hourly wage
    error: float
    workers: int


def weigh_up(pay: Array, hours: Array, woman: Mask) -> Evidence | None:
    rows = np.flatnonzero((pay > 0) & (hours > 0))
    if not rows.size:
        return None
    rows = rows[:: 1 + rows.size // _ENOUGH]
    x, y, sex = np.log(hours[rows]), np.log(pay[rows]), woman[rows]
    for of_sex in (sex, ~sex):
        if of_sex.any():
            x[of_sex], y[of_sex] = x[of_sex] - x[of_sex].mean(), y[of_sex] - y[of_sex].mean()
    slope, error = 0.0, np.inf
    if rows.size >= FEWEST_TO_JUDGE and x @ x > 1e-9:
        slope = x @ y / (x @ x)
        error = np.sqrt(np.mean((y - slope * x) ** 2) / (x @ x))
    return Evidence(float(np.median(pay[rows])), float(np.median(hours[rows])), slope, error, rows.size)


def check_not_hourly(found: Mapping[str, Evidence]) -> None:
    """By header. Size alone cannot tell a wage from earnings in thousands, so this asks and never assumes."""
    signs = {header: sign for header, evidence in found.items() if (sign := _sign_of_hourly(header, evidence))}
    if signs:
        raise Ambiguous(
            f"{' and '.join(map(quoted, signs))} may be an hourly wage, not earnings: {next(iter(signs.values()))}. "
            "Say whether pay is hourly, to be multiplied by hours, or a total for a week, month or year.",
            "pay",
            PAY_KINDS[:2],
        )


def check_not_logs(screening: Screening, role: str, values: Array) -> None:
    """Logarithms of pay are small, vary little around their mean, and have many decimals."""
    header, values = screening.columns[role].header, values[values > 0][:_ENOUGH]
    if screening.takes_all(role) or not values.size or np.median(values) > _LARGEST_LOG:
        return
    if any(map(pattern(lists("headers")["logarithms"]).match, words(header))):
        sign = "its name says so"
    elif (
        values.size >= FEWEST_TO_JUDGE
        and values.std() < 0.3 * values.mean()
        and np.median(values) < (_LARGEST_LOG if kind_of(role) == "earnings" else 6)
        and np.mean(np.abs(values.round(1) - values) > 1e-6) > 0.5
        and (np.median(values) < 6 or screening.options.pay != "hourly")
    ):
        sign = f"it is typically {np.median(values):.3g}, and varies little"
    else:
        return
    raise Ambiguous(
        f"{quoted(header)} seems to be a logarithm: {sign}. Say that it is the natural logarithm of hourly pay or of a "
        "period's total, or else that its values are real amounts.",
        "pay",
        PAY_KINDS[2:],
        role,
    )


def from_logs(screening: Screening, role: str, values: Array) -> None:
    """In place. A whole number from 0 down, or a very large one, is a code and no logarithm."""
    column = screening.columns[role]
    if (coded := ((values <= 0) & (values % 1 == 0)) | (values > 2 * _LARGEST_LOG)).any():
        if coded.sum() > 0.9 * np.isfinite(values).sum():
            raise InputError(f"The values under {quoted(column.header)} are too large to be logarithms of pay.")
        screening.notes.append(f"Not a logarithm of pay, so taken as missing: {column.example(coded)}.")
    values[:] = np.exp(np.where(coded, np.nan, values))
    screening.notes.append(f"{quoted(column.header)} is read as a natural logarithm, and turned into amounts.")


def flat_in_hours(found: Mapping[str, Evidence]) -> list[str]:
    """For pay that is not asked about, since its header is a usual one for earnings."""
    return [
        f"{quoted(header)} does not rise with hours, as earnings do. If it is pay by the hour, say so."
        for header, evidence in found.items()
        if evidence.slope + 2 * evidence.error < 0.25 and not says_period(header) and not _called_earnings(header)
    ]


def check_spouses_alike(wife: Evidence, husband: Evidence, unchecked: Collection[str]) -> None:
    """From earnings. Units cancel in a ratio only if both spouses have the same."""
    if min(wife.workers, husband.workers) < FEWEST_TO_JUDGE:
        return
    for kind, hers, his, most in (
        ("hours", wife.hours, husband.hours, 3.5),
        ("earnings", wife.pay, husband.pay, _MOST_UNLIKE),
    ):
        if kind not in unchecked and not 1 / most < hers / his < most:
            raise Ambiguous(
                f"Wives' {kind} are typically {hers:,.5g} and husbands' {his:,.5g}, so they seem to be in different "
                "units. Put both in the same unit, or say that these are real amounts.",
                "keep",
                [f"{kind}=all"],
            )


def _sign_of_hourly(header: str, found: Evidence) -> str:
    names = words(header)
    if any(map(pattern(lists("headers")["by_the_hour"]).match, names)):
        return "its name says so"
    if says_period(header):
        return ""
    size = found.pay / (found.hours / WEEKS_IN[period_of(found.hours)])
    rises, flat = found.slope - 2 * found.error > 0.5, found.slope + 2 * found.error < 0.5
    called_wage = any(map(pattern(lists("headers")["wages"]).match, names))
    unknown = "earnings" not in matches([header, *names], "people") and not _called_earnings(header)
    if size < _SMALL and not rises and (called_wage or found.workers >= FEWEST_TO_JUDGE):
        return f"it is typically {found.pay:,.4g}, for {found.hours:,.4g} hours"
    if flat and (called_wage or unknown or (size < _MODEST and not _called_earnings(header))):
        return "it does not rise with hours"
    return ""


def _called_earnings(header: str) -> bool:
    return any("earn" in name for name in words(header))
