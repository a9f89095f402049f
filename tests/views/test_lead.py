"""The words that lead a page: short, with one doubt, and with none of the others lost."""

import re

import pytest
from support import FOR_A_SCREEN, MAINE, edited, random_scenario

from files.presets import all_presets, species_scenario
from model.figures import METRIC, US, whole_fish
from model.harvest.analysis import Analysis
from model.messages import for_paper, on_screen, ours
from model.regulations.judging import goals_of
from views.cache import search_of
from views.harvest.lead import lead, warnings
from views.harvest.sizes import big_means, in_words, named_classes
from views.harvest.summary import headlines, lakes_side_by_side
from views.lead import lead_of
from views.provenance import assumed, input_rows

CRAPPIE = species_scenario("black-crappie")


def test_a_fault_takes_the_doubts_place_and_notes_never_do():
    said = lead_of("Yes.", "So.", faults=["", "Fault."], doubts=["Doubt."], notes=["Note.", "Doubt.", "Fault."])
    assert (said.more, said.warning, said.rests_on) == ("So.", "Fault.", ("Doubt.", "Note."))
    assert lead_of("Yes.", doubts=["", "Doubt."], notes=["Note."]).more == "Doubt."
    assert not lead_of("Yes.", notes=["Note."]).doubt


@pytest.mark.parametrize("seed", range(12))
def test_no_warning_or_assumption_is_lost(seed):
    scenario = random_scenario(seed)
    today = Analysis(edited(scenario, proposal__f_multiple=3) if seed % 2 else scenario)
    said = lead(today)
    assert {*warnings(today), *assumed(today.scenario)} <= {said.doubt, *said.rests_on}
    assert not FOR_A_SCREEN.findall(" ".join(map(for_paper, [said.more, said.details, said.doubt, *said.rests_on])))


@pytest.mark.parametrize("name", list(all_presets())[::3])
def test_a_presets_answer_is_about_thirty_words(name):
    said = lead(Analysis(all_presets()[name].scenario), US)
    assert len(f"{said.answer} {said.finding} {said.doubt}".split()) <= 42


def test_paper_leaves_out_what_to_type_but_never_a_users_words():
    message = ours("A quota of 9 kg is too high in ") + "Type Lake" + "." + on_screen(" Lower it.")
    assert US.reword(message) == "A quota of 19.8 lb is too high in Type Lake. Lower it."
    assert for_paper(US.reword(message)) == "A quota of 19.8 lb is too high in Type Lake."


def test_size_classes_go_by_their_published_inches_and_the_switch_changes_no_result():
    """Gabelhouse (1984) gives crappie 130, 200, 250, 300 and 380 mm, or 5, 8, 10, 12 and 15 inches."""
    today = Analysis(CRAPPIE)
    assert named_classes(CRAPPIE, US) == ["5 in", "8 in", "10 in", "12 in", "15 in"]
    assert (big_means(today, US), big_means(today, METRIC)) == ("10 in+", "250 mm+")
    assert ("Size classes", "5, 8, 10, 12, 15 in") in [row[:2] for row in input_rows(CRAPPIE, US)]
    assert re.findall(r"[\d.]+%", in_words(today, US)) == re.findall(r"[\d.]+%", in_words(today, METRIC))
    own = edited(CRAPPIE, stock__size_classes=[130, 210], stock__trophy_length=250)
    assert named_classes(own, US) == ["5 in", "8.268 in"] and big_means(Analysis(own), US) == "9.843 in+"


def test_no_one_is_shown_part_of_a_fish():
    assert list(map(whole_fish, (0, 0.3, 4.01, 12.6, 1234.5))) == ["0", "under 1", "4", "13", "1,230"]
    today = Analysis(edited(CRAPPIE, stock__trophy_length=320, proposal__min_length=254))
    counted = ("Spawners", "Age-1 fish", "All fish", "Fish harvested", "Fish reaching", "Released fish")
    cells = [cell for row in lakes_side_by_side(today)[1] if row[0].startswith(counted) for cell in row[1:]]
    assert len(cells) > 15 and not [cell for cell in cells if "." in cell and "%" not in cell]
    assert all(each.value.endswith("%") for each in headlines(today, METRIC))


def test_a_stunted_lake_aims_at_big_fish_and_no_slot_for_tiny_ones_excuses_more_fishing():
    stunted = species_scenario("bluegill", "stunted")
    assert (goals_of(Analysis(stunted)).aim, goals_of(Analysis(MAINE)).aim) == ("big-fish", "catch")
    found = search_of(edited(stunted, goals={"aim": "catch"}), US)[0].candidates
    harder = [found.fishery(place) for place, kinds in enumerate(found.changes) if "more" in kinds]
    assert harder and all(each.max_length or each.protected_slot[1] > stunted.fishery.sl95 for each in harder)
