"""The stocking that a stated share of today's young implies, in a lake of unknown size."""

from dataclasses import replace

import numpy as np

from ..common import Floats, ratio
from .recruitment import Curve
from .roots import rising_root
from .settling import settled
from .trips import Trips

_REACH = 20.0  # in logs, either side of one stocked fish for each recruit of the unfished lake


def curve_stocking_a_share(trips: Trips, share: float, unfished_recruits: Floats) -> Curve:
    """The curve whose stocking makes up `share` of today's recruits; with no stocking where none does.

    Where nothing breeds any stocking does, so one stocking is taken to be the unfished lake's recruits.
    """
    if share in (0, 1):
        return trips.curve.stocking_young(share * unfished_recruits)

    def curve_at(log_young: Floats) -> Curve:
        return trips.curve.stocking_young(unfished_recruits * np.exp(log_young))

    season, fishing, kept = trips.as_seen()
    at_todays_rate = season.fate(fishing.f, kept)

    def gap_at(log_young: Floats) -> Floats:
        curve = curve_at(log_young)
        fate = at_todays_rate
        if trips.today.quota_kg is not None:  # its rate depends on how many fish there are
            fate = season.fate(replace(trips, curve=curve).as_seen()[1].f, kept)
        state = settled(trips.life, curve, fate, fishing.closed_one_year_in)
        stocked = ratio(state.origins().stocked.recruits, state.lake.recruits).clip(1e-12, 1 - 1e-12)
        return np.log(stocked / (1 - stocked) * (1 - share) / share)

    found = rising_root(gap_at, _REACH, 1.0, 1e-7)
    return curve_at(np.where(np.abs(gap_at(found)) < 1e-2, found, -np.inf))
