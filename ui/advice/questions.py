"""What the Advice page asks, since no survey can say it. The answers belong to one lake of one file."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from files.advice import lake_name, lakes_in
from files.presets import species_scenario
from model.advice.evidence import Evidence
from model.advice.known import GEARS, Known
from model.common import InputError, found
from model.figures import listed
from model.parameters import Parameter, declared, in_labels, validated
from model.scenario.changes import changed
from model.scenario.scenario import PARAMETERS, Scenario
from views.advice.summary import title

from ..shell import species, state, text
from ..shell.controls import remembered, remembered_number
from ..survey.data import PAGE, Selection
from . import elsewhere

_KNOWN = declared(Known)
_SAMPLING = {False: "The whole catch, or a random part", True: "Picked by length, for ageing"}
_EXAMPLES: dict[str, dict[str, Any]] = {
    "Two simulated lakes": {"gear": "trap-net", "aged_by_length": False, "fishery.min_length": 260.0},
    "Thunder Bay cisco, 2005": {"gear": "trawl", "aged_by_length": True, "fishery.timing": "pulse"},
}


@dataclass(frozen=True)
class Answers:
    chosen: Selection

    def name(self, question: str) -> str:
        """Its key in `Session.inputs`, which a new file clears."""
        return f"{PAGE}:advice:{self.chosen.written}:{lake_name(self.chosen.file, self.chosen.where)}:{question}"

    def get(self, question: str, otherwise: Any = None) -> Any:
        return state.session().inputs.get(self.name(question), self._usual(question, otherwise))

    def put(self, question: str, value: Any) -> None:
        state.session().inputs.update(dict.fromkeys((self.name(question), self.name(f"{question}:typed")), value))

    def _usual(self, question: str, otherwise: Any) -> Any:
        source = self.chosen.source
        return _EXAMPLES.get(source.name, {}).get(question, otherwise) if source.is_example else otherwise

    def number(self, question: str, parameter: Parameter, empty: str) -> Any:
        inputs, name = state.session().inputs, self.name(question)
        if name not in inputs and (usual := self._usual(question, None)) is not None:
            self.put(question, usual)
        return remembered_number(name, parameter, None, empty)

    def choice(self, question: str, label: str, options: dict[Any, str], help: str, otherwise: Any = None) -> Any:
        widget = remembered(self.name(question), self._usual(question, otherwise))
        widget.pop("value")
        return st.selectbox(label, list(options), None, options.__getitem__, help=help, placeholder="Choose", **widget)


def _species(chosen: Selection) -> Scenario | None:
    """The sidebar holds the picker. Another species is described here."""
    if (picked := chosen.species) and picked.has_life_history:
        return species_scenario(picked.key)
    survey = chosen.survey
    growth, ogive = found(survey.growth), found(survey.maturity["length"])
    from_data = {"growth.linf": growth.linf, "growth.k": growth.k} if growth and not growth.doubts else {}
    from_data |= {"maturity.l50": ogive.half.estimate} if ogive and not ogive.doubts else {}
    return species.scenario_for(PAGE, chosen.written, picked, from_data)


def _how_it_was_taken(answers: Answers, columns: list[Any]) -> dict[str, Any]:
    sample = answers.chosen.survey.sample
    with columns[0]:
        gear = answers.choice("gear", _KNOWN["gear"].label, GEARS, _KNOWN["gear"].help)
    by_length = False
    # Where most fish have no age, the file holds the catch and not only those picked for ageing.
    if sample.count[sample.having("length", "age")].sum() > 0.8 * sample.fish:
        with columns[1]:
            help = f"Picked by length: {_KNOWN['aged_by_length'].help} Such a sample makes large fish look common."
            by_length = answers.choice("aged_by_length", "The fish in the file are", _SAMPLING, help)
    return {"gear": gear, "aged_by_length": by_length}


def _todays_rules(answers: Answers, first: list[Any]) -> dict[str, Any]:
    rules: dict[str, Any] = {}
    with first[0]:
        shortest = replace(PARAMETERS["fishery.min_length"], label="Today's minimum length")
        rules["fishery.min_length"] = answers.number("fishery.min_length", shortest, "none")
    with first[1]:
        timing = PARAMETERS["fishery.timing"]
        rules["fishery.timing"] = answers.choice(
            "fishery.timing", timing.label, dict(timing.choices), timing.help, "year-round"
        )
    slot = PARAMETERS["fishery.protected_slot"]
    ends = {word: replace(slot, label=f"{slot.label} {word}", kind="number") for word in ("from", "to")}
    others = {key: PARAMETERS[key] for key in ("fishery.bag_limit", "fishery.max_length")} | ends
    for column, (key, parameter) in zip(st.columns(4), others.items(), strict=True):
        with column:
            rules[key] = answers.number(key, parameter, "none")
    lengths = [rules.pop(word) for word in ends]
    return rules | {"fishery.protected_slot": lengths if any(lengths) else None}


def _measured(answers: Answers) -> dict[str, Any]:
    values = {}
    for column, name in zip(st.columns(3), ("exploitation", "natural", "survival"), strict=True):
        with column:
            values[name] = answers.number(name, _KNOWN[name], "not known")
            if values[name] is not None:
                values[f"{name}_error"] = answers.number(f"{name}_error", _KNOWN[f"{name}_error"], "a fifth of it")
    elsewhere.offer_tagging(answers.put)
    return values


def _one_lake(answers: Answers) -> bool:
    places = lakes_in(answers.chosen.file, answers.chosen.where)
    if len(places) < 2:
        return True
    st.warning(f"These fish come from {len(places)} lakes or places, and advice is for one. Pick it in the sidebar.")
    return st.checkbox("They are all in one lake", **remembered(answers.name("one lake"), False))


def ask(answers: Answers) -> tuple[Evidence, list[str]] | str:
    """The evidence with notes on it, or what is still needed."""
    chosen = answers.chosen
    one_lake, start = _one_lake(answers), _species(chosen)
    first = list(st.columns(4))
    rules, taken = _todays_rules(answers, first[1:3]), _how_it_was_taken(answers, first[::3])
    st.markdown("**Is anything else known?** Any one of these narrows the answer. Leave them empty if not.")
    measured = _measured(answers)
    left, right = st.columns([2, 1], vertical_alignment="bottom")
    with right:
        ageing = elsewhere.ageing_error(answers.name("ageing"))
    needed = {"the lake": one_lake, "the species (in the sidebar)": start, "the survey gear": taken["gear"]}
    needed |= {"how the fish were chosen": taken["aged_by_length"] is not None, "the season": rules["fishery.timing"]}
    try:
        with left:
            unfished, notes = elsewhere.unfished_lake(answers.name("unfished"), chosen)
        if start is None or not all(needed.values()):
            return f"Still needed: {listed([what for what, given in needed.items() if not given])}."
        known = validated(Known, {name: value for name, value in (taken | measured).items() if value is not None})
        today = changed(start, rules)
    except InputError as error:
        st.error(text.plain(state.units().reword(in_labels(Scenario, str(error)).partition(", as with --")[0])))
        return "One answer needs mending."
    lake = lake_name(chosen.file, chosen.where) or chosen.source.name.rsplit(".", 1)[0]
    name = replace(chosen.source, name=title(start, lake)).label
    stated = frozenset() if start.preset else frozenset({"maturity.l50"})
    return Evidence(today, chosen.survey.sample, known, unfished, ageing, name, stated), notes
