import pytest
from pytest import approx
from support import MAINE, edited, refusal

from files.links import from_link
from files.presets import all_presets, open_scenario, species_scenario
from files.provenance import lender, sources_of, without_borrowed_size
from files.scenarios import from_document, link_to, read_scenario, write_scenario
from files.species import all_species, growth_percentiles, match_species, require_species, rows_of, written_as
from files.typical import AnotherSpecies, another_species
from model.figures import US
from model.harvest import adjust
from model.harvest.analysis import Analysis
from model.parameters import validated
from model.scenario.changes import changed, restating, sourced
from views.harvest import verdict
from views.harvest.summary import headlines
from views.provenance import input_rows
from views.scale import scale_of

WALLEYE = species_scenario("walleye")


def standings(scenario):
    """After a trip through a file and a link."""
    again = from_document(from_link(link_to(read_scenario(write_scenario(scenario).encode()).scenario)))
    assert again == scenario
    return {key: each.standing for key, each in sources_of(again).items()}


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("WALLEYE ", "walleye"),
        ("Stizostedion vitreum", "walleye"),
        ("wae", "walleye"),
        ("Bass, Largemouth", "largemouth-bass"),
        ("black_crappie", "black-crappie"),
        ("Bluegill (Lepomis macrochirus)", "bluegill"),
        ("106 - White Crappie", "white-crappie"),
        ("Tiger Muskellunge", "tiger-muskellunge"),
        *((text, None) for text in ("crappie", "bass", "106", "", "Walleye (Sander canadensis)", "Bluegill (hybrid)")),
    ],
)
def test_a_name_is_matched_and_never_guessed(text, key):
    assert getattr(match_species(text), "key", None) == key


def test_every_table_and_spelling_leads_to_one_species():
    for table in ("species", "length_categories", "standard_weights", "growth_percentiles", "survey_benchmarks"):
        assert rows_of(table).keys() <= all_species().keys()
    for key, (row,) in rows_of("names").items():
        names = [each["number"] for each in rows_of("species").get(key, []) if each["value"].endswith("_name")]
        for spelling in filter(None, [*names, *row["other_names"].split(";"), *row["codes"].split()]):
            assert match_species(spelling).key == key


def test_an_unclear_species_is_refused_with_what_it_could_be():
    assert "black-crappie or white-crappie" in refusal(require_species, "Crappie")
    assert "Did you mean walleye" in refusal(open_scenario, "walley")


def test_a_files_own_name_counts_only_without_a_species_column():
    assert [written_as((), name) for name in ("clear_lake_walleye.csv", "Bass Lake.csv", "crappie.csv")] == [
        "Walleye",
        "",
        "crappie",
    ]
    assert written_as(("106",), "walleye.csv") == "106"
    assert written_as(("WAE", "YEP"), "walleye.csv") == ""


@pytest.mark.parametrize("name", all_presets())
def test_every_preset_is_a_living_fishery_of_its_own(name):
    scenario = all_presets()[name].scenario
    analysis = Analysis(scenario)
    assert not analysis.collapsed and analysis.fished.catch > 0
    assert lender(scenario) is None
    assert "Entered" not in [standing for *_, standing, _ in input_rows(scenario, US)]


def test_slow_and_fast_walleye_follow_michigans_quartiles():
    michigan = growth_percentiles("walleye")[0]
    for growth, lengths in (("slow", michigan.p25), ("fast", michigan.p75)):
        modelled = Analysis(edited(species_scenario("walleye", growth), growth__cv=0)).population.life.length[0]
        assert modelled[2:9].mean() == approx(sum(lengths[2:9]) / 7, rel=0.035)  # typical is 6% to 8% from each


def test_another_species_takes_nothing_from_another_fish():
    given = {"name": "Zander", "linf": 800, "k": 0.15, "l50": 420, "max_age": 18}
    zander = another_species(validated(AnotherSpecies, given))
    assert zander.mortality.natural == approx(5.4 / 18)  # Hamel and Cope 2022
    assert set(standings(zander).values()) == {"assumed", "derived"} and "growth.linf" not in standings(zander)
    assert another_species(validated(AnotherSpecies, given | {"name": "sauger"})).stock.size_classes[:2] == (200, 300)
    assert "must be below" in refusal(validated, AnotherSpecies, given | {"l50": 900})


def test_sources_survive_edits_and_lapse_with_their_value():
    lake = sourced(edited(WALLEYE, name="Bass Lake", source="Mine"), {"growth.k": 0.3}, "estimated", "Nets, 2024")
    assert (standings(lake)["growth.k"], standings(lake)["weight.b"]) == ("estimated", "published")
    assert "growth.k" not in standings(edited(lake, growth__k=0.31))


@pytest.mark.parametrize("typed", [{"name": "Clear Lake crappie"}, {"growth.linf": 345}, {"species": "bluegill"}])
def test_a_crappie_typed_over_the_sucker_has_nothing_published_and_no_maine_pond(typed):
    crappie = changed(MAINE, typed)
    assert set(standings(crappie).values()) == {"borrowed", "assumed"}
    assert any("another fish" in each for each in verdict.warnings(Analysis(crappie)))
    resized = Analysis(without_borrowed_size(crappie))
    assert resized.unfished.recruits == approx(1000) and resized.state.spr == approx(Analysis(crappie).state.spr)


def test_what_the_program_restated_is_never_entered_and_no_surer():
    lake = changed(MAINE, adjust.eggs_following_weight(MAINE, True))
    lake = changed(lake, adjust.maturity_given_by(lake, "length"))
    lake = changed(lake, adjust.with_curve(lake, "ricker"))
    assert {standings(lake)[key] for key in ("recruitment.steepness", "maturity.l50", "maturity.l95")} == {"restated"}
    assert standings(edited(lake, name="Crappie"))["recruitment.steepness"] == "borrowed"
    spawners = changed(WALLEYE, restating(WALLEYE, adjust.restated(WALLEYE, "recruitment.unfished_spawners")))
    assert standings(spawners)["recruitment.unfished_spawners"] == "assumed" and not scale_of(spawners).known


def test_catch_is_for_each_1000_young_until_the_lake_has_a_size():
    spawners, old, catch, _ = headlines(Analysis(WALLEYE), US)
    assert catch.label.endswith("per 1,000 young") and spawners.value[-1] == old.value[-1] == "%"
    spawners, _, catch, _ = headlines(Analysis(edited(WALLEYE, recruitment__unfished_recruits=40_000)), US)
    assert "young" not in catch.label and spawners.value.replace(",", "").isdecimal()
