"""One invented population, whose figures are worked out directly, in the shapes of several surveys."""

import numpy as np
import pandas as pd

from engine.analysis.fit.calibrating import reader_for
from engine.parallel.executor import no_progress
from engine.survey import Options
from engine.survey.formats.archives import content_of
from engine.survey.limits import UPLOADED
from engine.survey.recipes.combining import open_together
from engine.survey.recipes.files import recipe_from_bytes


def population(households=1200, seed=0):
    """A head, perhaps a partner, perhaps a child. `partner` and `mother` are lines of the same household, or 0."""
    random, rows = np.random.default_rng(seed), []
    for home in range(1, households + 1):
        age, woman, coupled = int(random.integers(20, 76)), random.random() < 0.5, random.random() < 0.6
        adults = [(1, woman, age), *([(2, not woman, age + 2)] if coupled else [])]
        child = int(random.integers(0, 12)) if coupled and age < 50 and random.random() < 0.6 else None
        for line, is_woman, years in adults:
            school, job = int(random.integers(5)), years < 65 and random.random() < (0.7 if is_woman else 0.9)
            hours = job * int(random.choice([20, 30, 38] if is_woman else [30, 40, 50]))
            rows.append(
                {
                    "home": home,
                    "line": line,
                    "woman": is_woman,
                    "age": years,
                    "school": school,
                    "job": job,
                    "own_boss": job and random.random() < 0.1,
                    "hours": hours,
                    "weight": 50 + home % 7 * 10,
                    "pay": hours * round((8 + 3 * school) * random.lognormal(0, 0.3), 2),
                    "mother": 0,
                    "occupation": job * int(random.integers(1, 9)),
                    "partner": 3 - line if coupled else 0,
                    "young": child is not None and child < 6,
                    "weeks": job * int(random.choice([26, 52])),
                }
            )
        if child is not None:
            nothing = dict.fromkeys(("school", "hours", "pay", "occupation", "partner", "weeks"), 0)
            flags = dict.fromkeys(("job", "own_boss", "young"), False)
            rows.append(rows[-1] | nothing | flags | {"line": 3, "age": child, "mother": 1 if woman else 2})
    return pd.DataFrame(rows)


def counted(people, ages=(25, 54), employees=True):
    together = people.groupby([people.home, np.where(people.partner > 0, 0, people.line)])
    return people[together.age.transform("mean").between(*ages) & ~(together.own_boss.transform("any") & employees)]


def direct(people):
    return _figures(
        people.woman, people.hours, people.pay, people.weight, people.partner > 0, people.young, people.school
    )


def figures(sample):
    coupled = np.zeros(sample.woman.size, dtype=bool) if sample.couple is None else sample.couple >= 0
    young = np.zeros_like(coupled) if sample.young_child is None else sample.young_child
    return _figures(sample.woman, sample.hours, sample.earnings, sample.weight, coupled, young, sample.education)


def _figures(woman, hours, pay, weight, coupled, young, school):
    def mean(values, among):
        return np.average(values[among], weights=weight[among]) if among.any() else None

    job = hours > 0
    return {
        "people": len(woman),
        "women": mean(job, woman),
        "men": mean(job, ~woman),
        "hours": mean(hours, woman & job),
        "ratio": mean(pay, woman & job) / mean(pay, ~woman & job),
        "coupled": mean(coupled, weight > 0),
        "mothers": mean(job, woman & young & coupled),
        "school": np.corrcoef(school[job], (pay / hours.clip(1))[job])[0, 1],
    }


def plain(people):
    """With headers that need no question."""
    return pd.DataFrame(
        {
            "sex": np.where(people.woman, "F", "M"),
            "age": people.age,
            "education": people.school,
            "occupation": people.occupation.where(people.job),
            "hours": people.hours,
            "earnings": people.pay,
            "weight": people.weight,
            "couple": people.home.where(people.partner > 0),
            "young_child": people.young * 1,
        }
    )


def silc(people, year=2019):
    """The adults' file and the register."""
    number, adults = 100 * people.home + people.line, people.age >= 16
    partner, mother = ((100 * people.home + line).where(line > 0) for line in (people.partner, people.mother))
    months, code = people.weeks * 12 // 52, np.array([100, 200, 344, 450, 500])[people.school]
    status = {
        2008: {
            "PL030": np.where(people.job, 1, 8),
            "PL040": np.where(people.own_boss, 2, 3),
            "PL070": months,
            "PL072": 0,
            "PE040": np.where(people.school, people.school + 1, np.nan),
            "PE040_F": np.where(people.school, 1, -2),
        },
        2019: {
            "PL031": np.select([people.own_boss, people.job], [3, 1], 10),
            "PL073": months - 1,
            "PL074": 1,
            "PE040": code,
        },
        2022: {
            "PL032": np.where(people.job, 1, 2),
            "PL040A": np.where(people.own_boss, 2, 3),
            "PL073": months,
            "PL074": 0,
            "PE041": code,
        },
    }[year]
    personal = pd.DataFrame(
        {
            "PB010": year,
            "PB020": "XX",
            "PB030": number,
            "PB040": people.weight,
            "PB140": year - people.age,
            "PB150": 1 + people.woman,
            "PB180": partner,
            "PL060": people.hours.where(people.job),
            "PL051": people.occupation,
            "PY010G": np.where(people.job, people.pay * months, 900 * (people.home % 2)),
            **status,
        }
    )
    register = pd.DataFrame(
        {
            "RB010": year,
            "RB020": "XX",
            "RB030": number,
            "RB080": year - people.age,
            "RB090": 1 + people.woman,
            "RB220": np.nan,
            "RB230": mother,
            "RB240": partner,
        }
    )
    return personal[adults], register.sample(frac=1, random_state=0)


def eph(people):
    return pd.DataFrame(
        {
            "CODUSU": "TQR" + (people.home // 2).astype(str),
            "NRO_HOGAR": 1 + people.home % 2,
            "CH03": people.line,
            "CH04": 1 + people.woman,
            "CH06": people.age.replace(0, -1),
            "PONDERA": people.weight,
            "NIVEL_ED": np.array([7, 1, 2, 4, 6])[people.school],
            "ESTADO": np.where(people.job, 1, 3),
            "CAT_OCUP": np.select([people.own_boss, people.job], [2, 3], 0),
            "PP3E_TOT": people.hours,
            "P21": people.pay,
            "PP04D_COD": people.occupation.where(people.job),
        }
    )


def acs(people):
    return pd.DataFrame(
        {
            "SERIALNO": "2024HU" + people.home.astype(str),
            "RELSHIPP": np.array([0, 20, 21, 25])[people.line],
            "SEX": 1 + people.woman,
            "AGEP": people.age,
            "PWGTP": people.weight,
            "SCHL": np.array([9, 16, 19, 21, 23])[people.school],
            "ESR": pd.Series(np.where(people.job, 1, 6)).where(people.age > 15),
            "COW": np.where(people.own_boss, 6, 1),
            "WKHP": np.where(people.job, people.hours, 15),
            "WKWN": people.weeks.replace(0, 9),
            "WAGP": np.where(people.job, people.pay * people.weeks, 700),
            "OCCP": people.occupation,
        }
    )


def ipums(people, kind):
    shared = pd.DataFrame(
        {
            "YEAR": 2023 + people.home % 2,
            "SERIAL": people.home // 2,
            "PERNUM": people.line,
            "SPLOC": people.partner,
            "SEX": 1 + people.woman,
            "AGE": people.age,
            "OCC2010": people.occupation.replace(0, 9999),
            "YNGCH": np.where(people.young, 2, 99),
        }
    )
    wages = {"INCWAGE": people.pay * people.weeks, "WKSWORK1": people.weeks}
    cps = {
        "EMPSTAT": np.select([people.job, people.age > 14], [10, 34], 0),
        "CLASSWKR": np.where(people.own_boss, 13, 22),
        "EDUC": np.array([30, 73, 81, 111, 123])[people.school],
    }
    hours = people.hours.replace(0, 999)
    return shared.assign(
        **{
            "ipums-acs": wages
            | {
                "PERWT": people.weight,
                "EMPSTAT": np.where(people.job, 1, 3),
                "CLASSWKR": 2 - people.own_boss,
                "UHRSWORK": people.hours,
                "EDUCD": np.array([30, 63, 71, 101, 114])[people.school],
            },
            "ipums-cps": cps | wages | {"ASECWT": people.weight, "UHRSWORKLY": hours},
            "ipums-cps-monthly": cps
            | {"EARNWT": people.weight, "UHRSWORK1": hours, "EARNWEEK": people.pay.replace(0, 9999.99)},
        }[kind]
    )


def lfs(people):
    adults = people[people.age >= 15]
    return pd.DataFrame(
        {
            "SEX": 1 + adults.woman,
            "AGE_12": ((adults.age - 10) // 5).clip(upper=12),
            "FINALWT": adults.weight,
            "LFSSTAT": np.where(adults.job, 1, 4),
            "COWMAIN": np.where(adults.own_boss, 6, 2),
            "EDUC": adults.school,
            "UHRSMAIN": (10 * adults.hours).where(adults.job),
            "HRLYEARN": (100 * adults.pay / adults.hours).round(),
            "NOC_43": adults.occupation.where(adults.job),
            "AGYOWNK": np.where(adults.young, 1, np.nan),
        }
    )


def read(*files, model="economy", roles=None, recipe=None, **options):
    """Data frames or bytes, as the command reads them. A recipe may be given as its text."""
    if isinstance(recipe, str):
        recipe = recipe_from_bytes(recipe.encode(), "ours.toml")
    packed = [file if isinstance(file, bytes) else file.to_csv(index=False).encode() for file in files]
    contents = [content_of(content, f"file {number}") for number, content in enumerate(packed, 1)]
    table = open_together(contents, "", "", recipe, UPLOADED, no_progress)
    return reader_for(model, roles or {}, Options(**options), recipe, resamples=0)(table)
