"""Means and shares by group. They are run on demand, since they would add much to so quick a solve."""

import numpy as np

from engine.models.workforce.outcomes import log_ratio
from engine.models.workforce.teams import AGES, EDUCATIONS, MIXES, SECTORS
from engine.result import Array, Labelled, Result


def breakdowns(result: Result) -> dict[str, Labelled]:
    jobs, wages, unemployed = (result.arrays[name].values for name in ("employment", "wages", "unemployed"))
    sizes, by_mix = result.arrays["firms"].coords["size"], result.arrays["firms"].values.sum(0)
    firms, employed = by_mix.sum(1), jobs.sum(0)
    workers, cells = {"education": EDUCATIONS, "age": AGES}, {"sector": SECTORS, "age": AGES}
    return {
        "sector_shares": Labelled(_share(jobs, employed), sector=SECTORS, **workers),
        "graduate_shares": Labelled(_share(jobs[:, 0], jobs.sum(1)), **cells),
        "sector_premium": Labelled(log_ratio(wages), **cells),
        "mean_wages": Labelled(_share(np.nansum(jobs * wages, axis=0), employed), **workers),
        "unemployment_rates": Labelled(unemployed / (unemployed + employed), **workers),
        "firms_by_size": Labelled(firms / firms.sum(), size=sizes),
        "jobs_by_size": Labelled(sizes * firms / (sizes @ firms), size=sizes),
        "mix_by_size": Labelled(_share(by_mix.T, firms), mix=MIXES, size=sizes),
    }


def _share(part: Array, whole: Array) -> Array:
    return part / np.where(whole > 0, whole, np.nan)
