import numpy as np
import pytest
from support import INPUTS, refusal

from files.tables.roles import Choices
from files.tags.layout import Calendar, Layout
from files.tags.reader import read_tags


def read(text, **layout):
    file = read_tags(text.encode() if isinstance(text, str) else text, Choices(), Layout(**layout))
    return file.study, " ".join(file.notes)


def tally(histories):
    rows = zip(histories.seen, histories.group, histories.count, histories.released, strict=True)
    return {
        ("".join(map(str, seen)), histories.group_names[group], bool(out)): count for seen, group, count, out in rows
    }


SAME = {
    "inp": "/* Group 1 = Female,\n Group 2 = Male */\r\n/* a */ 110 2 0;\n011 0 1 ;\n101 0 1; /* b */\n",
    "histories": "Sex,ch,freq\nF,110,2\nM,011,1\nm,101,1\n",
    "dropped zeros": "Sex;History\nF;110\nF;110\nM;11\nM;101\n",
    "decimals": "sex,ch\nF,110.0\nF,110.0\nM,11.0\nM,101.0\n",
    "columns": "id,sex,y2001,y2002,y2003\n1,F,1,1,0\n2,F,1,1,\n3,M,0,1,1\n4,M,1,0,1\n",
    "log": "PIT Tag,Date,Sex\n001,19-Apr-01,F\n1,2002-04-01,\n002,4/19/2001,F\n002,4/2/2002,F\n002,4/9/2002,F\n"
    "00a,4/2/2002,M\n00A,4/2/2003,M\n004,4/2/2001,M\n004,4/2/2003,M\n",
}


@pytest.mark.parametrize("way", SAME)
def test_every_shape_gives_the_same_histories(way):
    assert tally(read(SAME[way])[0].every) == {
        ("110", "Female", True): 2,
        ("011", "Male", True): 1,
        ("101", "Male", True): 1,
    }


def test_restored_zeros_are_said_and_match_the_log():
    study, notes = read((INPUTS / "histories_lost_zeros.csv").read_bytes())
    assert "leading zeros" in notes and "leading zeros" in read(SAME["log"])[1]
    assert tally(study.every) == tally(read((INPUTS / "detections.csv").read_bytes())[0].every)


def test_negative_frequencies_covariates_and_all_zero_histories():
    study, notes = read("110 -1 31.5;\n000 1 20.1;\n111 1 28.0;\n")
    assert tally(study.every) == {("110", "All fish", False): 1, ("111", "All fish", True): 1}
    assert all(words in notes for words in ("all-zero histories in row 2", "covariates", "not released"))


def test_places_kinds_and_unequal_intervals_in_a_log():
    rows = [
        "a,2001-05-01,Weir,net",
        "a,2002-05-01,Spring,antenna",
        "a,2005-05-01,Weir,harvested",
        "b,2002-05-01,Weir,net",
        "b,soon,Weir,net",
    ]
    study, notes = read("\n".join(["tag,date,site,kind", *rows]))
    assert (study.every.places, study.every.intervals.tolist()) == (("Spring", "Weir"), [1, 3])
    assert tally(study.every) == {("212", "All fish", False): 1, ("020", "All fish", True): 1}
    assert ("101", "All fish", False) in tally(study.captures)
    assert "row 6" in notes
    assert np.array_equal(read(SAME["inp"], intervals=(0.5, 2))[0].every.intervals, [0.5, 2])


def test_unclear_dates_are_named_and_refused_only_where_the_order_matters():
    log = "tag,date\na,1/12/2001\na,2/11/2002\na,3/10/2003\nb,3/3/2003\n"
    assert "rows 2, 3 and 4" in read(log)[1]
    assert "day-first or month-first" in refusal(read, log, calendar=Calendar(first_month=7))
    assert read(log, calendar=Calendar(first_month=7, day_first=True))[0].every.occasions == ("2001", "2002", "2003")


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("ch\n0110\n1010\n011\n0011\n", "row 4"),
        ("ch\n110\n1.1E+15\n", "rounded"),
        ("ch\n110\n120\n101\n", "row 3"),
        ("ch\n000\n000\n", "all zeros"),
        ("110 1 0;\n101 0 1;\n011 1;\n", "row 3"),
        ("110 1;\n/* open\n011 1;\n", "never closed"),
        ("tag,date\n9.85E+14,2001-01-01\n", "rounded"),
        ("id,y1,y2,y3\n1,1,0,2\n2,1,1,0\n", "row 2"),
        ("colour,size\nred,big\n", "colour"),
        ("11 4;\n10 2;\n", "at least 3"),
        ("1" * 41 + " 1;\n", "limit is 40"),
        ("110" + " 2" * 13 + ";\n", "limit is 12"),
        ("ABCDEFG 1;\n", "limit is 6"),
    ],
)
def test_unusable_files_are_refused_with_the_cause(text, named):
    assert named in refusal(read, text)


def test_the_command_averages_a_set_and_takes_counts_alone(result, command):
    found = result("tags", INPUTS / "detections.csv", "--jolly-seber", "--trend", "--c-hat", "estimate")
    assert sum(model["weight"] for model in found["models"]) == pytest.approx(1)
    assert found["abundance"]["2015"] is None and found["trend"][0]["change"][0] == 1
    assert result("tags", "--returns", "tagged=200,returned=30,reporting=0.5")["exploitation"]["estimate"] == 0.3
    assert command("tags", INPUTS / "detections.csv", "--c-hat", "0.5")[0] == 2
