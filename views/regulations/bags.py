"""What a bag limit does on the scenario's lake, in words and rows."""

from typing import NamedTuple

import numpy as np

from files.provenance import sources_of
from model.common import ratio
from model.figures import Units, in_100, percent, whole_fish
from model.figures import figure as digits
from model.harvest.analysis import Analysis
from model.regulations.bags import BagEffects, bag_effects, bags_worth_trying
from model.scenario.changes import today_of
from model.scenario.scenario import Scenario, Tried

from ..headline import Rows
from ..scale import scale_of

LITTLE, WORTHWHILE = 0.05, 0.2  # shares of the fish that anglers would keep
_LITTLE_SPR = 0.01


class BagWords(NamedTuple):
    does_little: bool = False
    in_brief: str = ""
    in_full: str = ""


def what_the_bag_does(analysis: Analysis) -> BagWords:
    """Against the same rule with no bag. Empty without one."""
    bag = analysis.scenario.fishery.bag_limit
    if not bag or not analysis.fished.legal_catch:
        return BagWords()
    found = bag_effects(analysis, [bag, np.inf])
    gain, put_back = float(found.spr[0] - found.spr[1]), float(found.put_back[0])
    little = put_back < LITTLE and gain < 2 * _LITTLE_SPR
    points = "under 1 point" if gain < _LITTLE_SPR else f"{100 * gain:.0f} point{'s' * (round(100 * gain) != 1)}"
    does = "does almost nothing" if little else "saves fish"
    brief = f"The bag of {bag} {does}: {in_100(float(found.full[0]))} trips fill it."
    more = f"puts back {percent(put_back)} of the fish that anglers would keep, and adds {points} of SPR."
    return BagWords(little, brief, f"It {more}")


def two_long_runs(analysis: Analysis) -> list[str]:
    """A warning where the bag lets a full lake and an emptied one both last."""
    other = analysis.other_long_run
    if other is None:
        return []
    own, others = (float(ratio(lake.spawners, analysis.unfished.spawners)) for lake in (analysis.fished, other.lake))
    start = "today's lake" if isinstance(analysis.scenario, Tried) else "an unfished lake"
    if others > own:
        elsewhere = f"a lake that was first rebuilt would stay at {percent(others)}"
    else:
        elsewhere = f"a lake already fished down {f'stays at {percent(others)}' if others else 'does not come back'}"
    said = (
        f"This bag gives two long runs. From {start}, {percent(own)} of the spawners are left, as shown; but "
        f"{elsewhere}, since a bag holds back little of a small catch."
    )
    stated = analysis.population.anglers.catch_per_trip or 0
    if not isinstance(analysis.scenario, Tried) and analysis.population.trips.is_fuller_than_seen:
        said += (
            f" The lake shown gives {digits(analysis.catch_per_trip or 0, 2)} legal fish on a trip. If yours gives "
            f"{digits(stated, 2)}, it is the poorer one, or F is too high."
        )
    return [said]


def why_eggs_fall(analysis: Analysis) -> list[str]:
    """Where a minimum above today's lowers SPR, because the bag holds back less and fills with larger fish."""
    rule, today = analysis.scenario.fishery, today_of(analysis.scenario)
    if not rule.bag_limit or (rule.min_length or 0) <= (today.min_length or 0):
        return []
    without = analysis.under(rule.model_copy(update={"min_length": today.min_length}))
    if round(100 * float(analysis.state.spr)) >= round(100 * float(without.state.spr)):
        return []
    return [
        "The higher minimum lowers egg output: anglers still fill their bags, and now with larger fish, which lay "
        "more eggs."
    ]


def resting_on(scenario: Scenario) -> str:
    """Empty where the catch on a trip is the user's own."""
    source = sources_of(scenario).get("anglers.catch_per_trip")
    if not (scenario.anglers and source and source.standing != "estimated"):
        return ""
    catch = digits(scenario.anglers.catch_per_trip or 0)
    return f"Bags rest on an assumed catch of {catch} legal fish on a trip; a creel survey would give your lake's."


def smaller_bags(today: Analysis) -> BagEffects:
    """Today's bag first. Bags that change nothing are left out, but for the smallest of them."""
    bag = today.scenario.fishery.bag_limit
    own, others = np.inf if bag is None else bag, bags_worth_trying(today)
    biting = bag_effects(today, [own, *others]).put_back
    first = max(int(np.sum(biting[1:] - biting[0] < 0.005)) - 1, 0)
    return bag_effects(today, [own, *others[first:]])


def answer(found: BagEffects, today: Analysis) -> tuple[str, str]:
    own = what_the_bag_does(today)
    fewer = 1 - found.fish_kept / (found.fish_kept[0] or 1)
    enough = np.flatnonzero(fewer >= WORTHWHILE) if found.fish_kept[0] else np.zeros(0, int)
    if enough.size:
        at = int(enough[0])
        lead = (
            f"To keep {percent(WORTHWHILE)} fewer fish in the long run, the bag must be {found.bags[at]:.0f} or less. "
            f"That takes egg output (SPR) from {percent(float(found.spr[0]))} to {percent(float(found.spr[at]))}."
        )
    else:
        lead = (
            f"No smaller bag, short of catch and release, cuts the fish kept by {percent(WORTHWHILE)} in the long run."
        )
    return lead, " ".join(filter(None, [own.in_brief, resting_on(today.scenario)]))


def table(found: BagEffects, today: Analysis, units: Units) -> Rows:
    per = scale_of(today.scenario).short
    header = ["Bag", "Trips that fill it", "Fish that it puts back", "Legal fish caught on a trip"]
    header += [f"Fish kept a year{per}", f"Lasting catch{per}", "Egg output, SPR"]
    return header, [
        [
            ("No bag" if bag == np.inf else f"{bag:.0f}") + "\u00a0(today)" * (row == 0),
            "–" if bag == np.inf else percent(float(found.full[row])),
            percent(float(found.put_back[row])),
            digits(float(found.catch_per_trip[row]), 2),
            whole_fish(float(found.fish_kept[row])),
            units.quantity(float(found.yield_kg[row]), "kg"),
            percent(float(found.spr[row])),
        ]
        for row, bag in enumerate(found.bags.tolist())
    ]
