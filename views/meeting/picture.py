"""All that lakes.js draws. It holds no model and rounds no number: each frame comes with its words.

A page gets the frames along each lever from where the presenter stands, and new ones at each release. A saved file
gets every combination, in coarser steps.
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from files.csv_export import Columns
from model.figures import Units, figure, percent
from model.harvest.frames import Frame, classes_in, frames
from model.regulations.compare import FIRST_YEARS, lake_today, outcome
from model.scenario.fishery import NO_FISHING, TODAY, Fishery, Regime
from model.scenario.scenario import Scenario

from ..harvest import ranges, verdict
from ..provenance import assumptions
from ..regulations.bags import resting_on
from ..regulations.comparison import cautions, numbers
from ..regulations.rules import regulation, sentence
from ..scale import scale_of
from ..spec import FISHED, OTHERS, UNFISHED
from . import words
from .proposals import BLANK, FINENESS, Fineness, Levers, Place, Proposal, in_force, is_f_unsure, levers_of

_DRAWN = 45  # fish in the unfished lake, about
_CELLS_FOR_A_PAGE = 30_000  # rules × growth groups × ages, for each proposal
_USUAL_CONDITION = 1.1  # Fulton's factor of a fish as deep as the one drawn
Data = dict[str, Any]


@cache
def source(ending: str) -> str:
    """The picture's html, css or js."""
    return (Path(__file__).parent / f"lakes.{ending}").read_text(encoding="utf-8")


class Room:
    """One scenario's lakes, as a room sees them."""

    def __init__(self, scenario: Scenario, units: Units) -> None:
        self.scenario, self.units, self.today = scenario, units, in_force(scenario)
        self.cells = self.today.population.life.length.size
        length = self.big_from = words.big_from(self.today)
        self.classes = classes_in(self.today.unfished, length)
        self.fish, self.big = words.fish_name(scenario), "big ones" if length else "big old ones"
        self.big_means = f"{units.quantity(length, 'mm')}+" if length else f"age {scenario.stock.old_from}+"
        self.each = float(f"{self.classes.unfished.sum() / _DRAWN:.1g}")
        self.drawn = np.maximum((self.classes.unfished / self.each).round(), 1)  # whole fish in the unfished lake
        self.rule, self.no_rule = self.today.scenario.fishery, Regime(f=0).applied_to(scenario.fishery)
        self.now = self._frames([self.rule])[0]
        self.unfished = frames(self.today.population, [self.no_rule], self.today.unfished.fish, 1, self.classes)[0]

    def _frames(self, rules: Sequence[Fishery]) -> list[Frame]:
        return frames(self.today.population, rules, lake_today(self.today), FIRST_YEARS, self.classes)

    def levers(self, proposal: Proposal, fineness: Fineness | None = None) -> Levers:
        """Left out, `fineness` is a page's: the finest that is quick."""
        quick = (
            each for each in FINENESS if (80 / each.share_step + each.most_lengths) * self.cells < _CELLS_FOR_A_PAGE
        )
        return levers_of(self.today, proposal, self.units, fineness or next(quick, FINENESS[-1]))

    def _rule_in_words(self, rule: Fishery) -> str:
        if rule.f == 0 and rule.quota_kg is None:
            return "No fishing"
        said = regulation(rule, self.units).replace("a minimum of", "minimum").replace("a maximum of", "maximum")
        said = said.replace("a protected slot from", "release").replace("a bag of", "bag").replace(" and bag", ", bag")
        if rule.taken_before_spawning != self.rule.taken_before_spawning and rule.timing == "pulse":
            said += ", another season" if rule.taken_before_spawning else ", after spawning"
        if rule.quota_kg is None and is_f_unsure(self.scenario):
            said += f", fishing {words.change(rule.f, self.rule.f)}" * (rule.f != self.rule.f)
        elif rule.quota_kg is None and (rule == self.rule or rule.f != self.today.f):
            said += f", {percent(self.today.exploitation(rule.f))} caught"
        return sentence(said)

    def _lake(self, rule: Fishery, frame: Frame) -> Data:
        """Fish are in hundredths of a drawn fish."""
        units, adults_left = self.units, float(frame.adults[-1].sum() / self.classes.unfished.sum())
        size = units.quantity(frame.mean_length_mm, "mm") if frame.fish_kept else "–"
        return {
            "rule": self._rule_in_words(rule),
            "fish": (100 * self.drawn * frame.adults / self.classes.unfished).round().astype(int).tolist(),
            "numbers": [words.count(frame.fish_kept), size, words.count(frame.big_fish)],
            "catches": [figure(kg / units.size("kg")) for kg in (*frame.first_years_kg, frame.yield_kg)],
            "warning": words.warning(frame, adults_left, self.today.scenario),
        }

    def _proposed(self, rule: Fishery, frame: Frame) -> Data:
        now = self.now
        return self._lake(rule, frame) | {
            "changes": [
                words.change(frame.fish_kept, now.fish_kept),
                words.longer(frame, now, self.units),
                words.change(frame.big_fish, now.big_fish),
            ],
            "said": words.against_today(frame, now, self.fish, self.big, self.units),
            "more": words.first_years(frame, now),
        }

    def _with_doubt(self, rule: Fishery, lake: Data) -> Data:
        """With what is too slow to work out for every frame."""
        analysis = self.today.under(rule)
        warning = "The lake cannot keep giving this quota" if analysis.quota_too_high else words.chance(analysis)
        lake = lake | {"warning": warning or lake["warning"], "isWhole": True}
        if "more" in lake and rule != self.rule:
            lake["more"] = f"{lake['more']} {words.catch_could_be(analysis, self.today)}".strip()
        return lake

    def proposal(self, proposal: Proposal, fineness: Fineness | None = None) -> Data:
        """With a `fineness`, every combination of the levers."""
        levers = self.levers(proposal, fineness)
        own, at = levers.place_of(None), levers.place_of(proposal.moved)
        steps = [range(len(lever.values)) for lever in levers.each]
        batches: list[list[Place]]
        if fineness:  # a batch for each length, whose season is the slow part
            batches = [list(product(steps[0], [length], *steps[2:])) for length in steps[1]]
        else:
            batches = [[(*at[:n], step, *at[n + 1 :]) for step in each] for n, each in enumerate(steps)]
        found: dict[Place, Data] = {}
        for batch in batches:
            if rules := {place: levers.rule_at(place) for place in batch if place not in (own, at)}:
                made = map(self._proposed, rules.values(), self._frames(list(rules.values())))
                found.update(zip(rules, made, strict=True))
        for place in {own, at}:
            rule = levers.rule_at(place)
            found[place] = self._with_doubt(rule, self._proposed(rule, self._frames([rule])[0]))
        return {
            "name": proposal.name,
            "isBlank": proposal.name == BLANK and proposal.fishery == self.rule,
            "levers": [{"label": lever.label, "words": lever.words} for lever in levers.each],
            "own": own,
            "at": at,
            "frames": {",".join(map(str, place)): lake for place, lake in found.items()},
        }

    def picture(self, proposals: list[Data]) -> Data:
        scenario, classes = self.scenario, self.classes
        fixed = [
            {"name": TODAY, "colour": FISHED, "frame": self._with_doubt(self.rule, self._lake(self.rule, self.now))}
        ]
        if proposals[0]["isBlank"] and self.today.f:
            frame = self._lake(self.no_rule, self.unfished) | {"rule": "", "catches": []}
            fixed.insert(0, {"name": NO_FISHING, "colour": UNFISHED, "frame": frame})
        linf = scenario.growth.linf
        condition = 1e5 * scenario.weight.a * linf ** (scenario.weight.b - 3)
        exposed = "fish that come to spawn" if self.rule.target == "spawners" else "fish"
        exposed += " that the gear can take" * bool(self.rule.sl50)
        return {
            "fixed": fixed,
            "proposals": [each | {"colour": colour} for each, colour in zip(proposals, OTHERS, strict=False)],
            "said": words.against_no_fishing(self.now, self.unfished, self.fish, self.big)
            if self.today.f
            else "No one fishes this lake today. Drag a control to see what fishing would do.",
            "more": words.why_old_fish_matter(self.today) if self.big_from is None else "",
            "doubt": words.doubt(self.today),
            "labels": ["Fish kept a year", "Their size", f"Big fish, {self.big_means}"],
            "unit": self.units.name("kg"),
            "unfished": (100 * self.drawn).tolist(),
            "length": (classes.length / classes.length.max()).round(3).tolist(),
            "isBig": classes.is_big,
            "depth": round(float(np.clip(np.sqrt(condition / _USUAL_CONDITION), 0.75, 1.3)), 2),
            "key": f"A model, not a count. Each fish drawn is about {figure(self.each)} adults. Big ones have their "
            "own shade, and outlines are lost to fishing."
            + f" “Caught” is a share of the legal-size {exposed}."
            * (not is_f_unsure(scenario)),
        }

    def table(self, proposals: Sequence[Proposal]) -> Columns:
        """Regulations' numbers for the lakes in view, and their big fish."""
        rules = [(NO_FISHING, self.no_rule), (TODAY, self.rule)]
        rules += [(each.name + " (changed)" * bool(each.moved), each.moved or each.fishery) for each in proposals]
        big = f"Big fish, {self.big_means}{scale_of(self.scenario).short}"
        return {
            "Rule": [name for name, _ in rules],
            "In words": [self._rule_in_words(rule) for _, rule in rules],
            big: [self._frames([rule])[0].big_fish for _, rule in rules],
            **numbers([outcome(self.today, *each) for each in rules], self.units),
        }

    def notes(self, proposals: Sequence[Proposal]) -> list[str]:
        """The small print."""
        today, scenario = self.today, self.scenario
        rules = {TODAY: self.rule} | {each.name: each.moved or each.fishery for each in proposals}
        named = [outcome(today, name, rule) for name, rule in rules.items() if name == TODAY or rule != self.rule]
        said = verdict.standing_cautions(today)
        said += [f"{name}: {caution}" for name, caution in cautions([named[0], *named]) if caution not in said]
        said += ranges.cautions(scenario)
        if self.rule != scenario.fishery:
            said.append("Regulations takes the rule set in Harvest's sidebar for today's, so its first years differ.")
        if today.collapsed:
            said.append("Today's rule leaves no fish in the long run, so the first years start from the unfished lake.")
        no_bag = "A bag limit can be tried once the scenario gives the catch on a trip."
        said += [no_bag if today.catch_per_trip is None else resting_on(scenario), assumptions(scenario)]
        return [self.units.reword(each) for each in said if each]


@lru_cache(maxsize=8)
def room_of(scenario: Scenario, units: Units) -> Room:
    return Room(scenario, units)


@lru_cache(maxsize=32)
def _for_a_page(scenario: Scenario, units: Units, proposal: Proposal) -> Data:
    return room_of(scenario, units).proposal(proposal)


def picture(scenario: Scenario, units: Units, proposals: Sequence[Proposal]) -> Data:
    return room_of(scenario, units).picture([_for_a_page(scenario, units, each) for each in proposals])
