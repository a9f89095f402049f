"""One simulated study, written in many ways, gives the same histories or a question, and never other fish."""

import io
from collections import Counter

import numpy as np
import pytest
import xlsxwriter
from support import refusal

from files.tables.questions import Unclear
from files.tables.roles import Choices
from files.tags.layout import Calendar, Layout
from files.tags.reader import read_tags
from model.common import InputError


def fish_of(seed, fish=400, occasions=6, survival=0.75, detection=0.55):
    """Each as its history, its sex, and whether it was kept when last caught."""
    rng, found = np.random.default_rng(seed), []
    for _ in range(fish):
        marks, first, kept = ["0"] * occasions, rng.integers(occasions - 1), False
        marks[first] = "1"
        for at in range(first + 1, occasions):
            if kept or rng.random() > survival:
                break
            if rng.random() < detection:
                marks[at], kept = "1", rng.random() < 0.2
        found.append(("".join(marks), "FM"[rng.integers(2)], bool(kept)))
    return found


def read(data, columns=None, **layout):
    return read_tags(data.encode() if isinstance(data, str) else data, Choices(columns=columns or {}), Layout(**layout))


def tally(histories, sexes=True):
    found = Counter()
    for seen, group, count, out in zip(
        histories.seen, histories.group, histories.count, histories.released, strict=True
    ):
        found["".join(map(str, seen)), "FM"[group] * sexes, not out] += count
    return found


def truth(fish, sexes=True, fates=True):
    return Counter((history, sex * sexes, kept and fates) for history, sex, kept in fish)


def table(header, rows, between=","):
    return "\n".join(between.join(map(str, row)) for row in (header.split(","), *rows))


def encounters(fish):
    """Tag's number, year, sex, whether it is the first, and whether it is the fish's end."""
    for tag, (history, sex, kept) in enumerate(fish):
        years = [2011 + at for at, mark in enumerate(history) if mark == "1"]
        yield from ((tag, year, sex, year == years[0], kept and year == years[-1]) for year in years)


def workbook(header, rows):
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate((header.split(","), *rows)):
            sheet.write_row(at, 0, row)
    return buffer.getvalue()


def mark_files(fish, rng):
    def one(sex, kept):
        return " ".join(str((sex == each) * (-1 if kept else 1)) for each in "FM")

    counts = truth(fish)
    pairs = sorted({(history, kept) for history, _, kept in counts})
    summed = [(h, *((-1 if kept else 1) * counts[h, sex, kept] for sex in "FM")) for h, kept in pairs]
    by_age = Counter((*each, rng.integers(1, 5)) for each in fish)
    yield "".join(f"{h} {one(sex, kept)} {rng.integers(200, 600)} {rng.integers(2)};\n" for h, sex, kept in fish)
    yield "".join(f"/* {at} */ {h}\n  {one(s, k)}\n  {rng.integers(9)} ;\n" for at, (h, s, k) in enumerate(fish))
    yield "".join(f"{h} {females} {males};\n" for h, females, males in summed)
    yield "".join(f"{h} {females} {males} {rng.integers(300, 400)};" for h, females, males in summed)
    yield "".join(f"{h[:3]}\n{h[3:]} {females}\t{males} {rng.random():.2f};\r\n" for h, females, males in summed)
    yield "".join(f"{h} {females} {males}{';' * (at % 7 != 3)}\n" for at, (h, females, males) in enumerate(summed))
    yield "Lake study, 2011 on\n# by sex\n" + "".join(f"{h} {females} {males};\n" for h, females, males in summed)
    yield "".join(
        f"{h} {n * (s == 'F') * (-1) ** k} {n * (s == 'M') * (-1) ** k} {age};\n"
        for (h, s, k, age), n in by_age.items()
    )
    yield (
        "proc title 2 lakes;\nproc chmatrix occasions=6 groups=2 etype=Live;\ncomment it's a\n long one 1 2;\n"
        + "".join(f"{h} {females} {males} {abs(males) + 1};\n" for h, females, males in summed)
        + "glabel(1)=F;\nglabel(2)=M;\nproc estimate link=Sin;\ngroup=1 Phi rows=5;\n1 2 3;\nproc stop;"
    )


def history_tables(fish, rng):
    counts = [(h, sex, -n if kept else n) for (h, sex, kept), n in truth(fish).items()]
    for header in ("ch,sex,freq", "Capture history,Sex of fish,Number of fish", "Verlauf,Geschlecht,Anzahl"):
        yield table(header, counts, ";")
    yield table("Record,Females,Males", [(h, *(n if sex == each else "" for each in "FM")) for h, sex, n in counts])
    yield table("ch,sex,Tally of suckers", counts)
    order, words = rng.permutation(6), {"0": "N", "1": "Y"}
    yield table(
        "Sex,N," + ",".join(f"occ{at + 1}" for at in order), [(s, n, *(h[at] for at in order)) for h, s, n in counts]
    )
    yield table("Sex,N,2011,2012,2013,2014,2015,2016", [(s, n, *map(words.get, h)) for h, s, n in counts])
    yield table("Sex,N,May 11,Oct 11,May 12,Oct 12,May 13,Oct 13", [(s, n, *h) for h, s, n in counts])
    yield table("Sex,N,Tagged,R1,R2,R3,R4,R5", [(s, n, *h) for h, s, n in counts])
    yield table("Sex,N,age1,age2,age3,t1,t2,t3,t4,t5,t6", [(s, n, *"JAA", *h) for h, s, n in counts])


def logs(fish, rng):
    rows = list(encounters(fish))

    def event(first, end, words):
        return words[2 if end else 0 if first else 1]

    ptagis = "Tag Code,Mark Date MMDDYYYY,Event Type Name,Event Site Code Value,Event Date Time Value,Antenna ID,Sex"
    marked = {tag: year for tag, year, _, first, _ in rows if first}
    yield table(
        ptagis,
        [
            (
                f"3DD.{tag:010X}",
                f"5/2/{marked[tag]}",
                kind,
                f"S{rng.integers(20)}",
                f"5/13/{year} 10:02",
                "A1" * (kind == "Observation"),
                sex,
            )
            for tag, year, sex, first, end in rows
            for kind in [event(first, end, ("Mark", "Observation", "Recovery"))]
        ],
    )
    yield table(
        "Download Date,Scan Date,HEX Tag ID,Ant1,Ant2,Ant3,Sex,Mortality",
        [
            ("2020-01-01", f"{y}-05-01", f"3DD.{t:010X}", *rng.integers(2, size=3) * (not f), s, "NY"[e])
            for t, y, s, f, e in rows
        ],
    )
    yield table(
        "PIT,Datum,Kön,Händelse",
        [(t, f"{y}-05-01", s, event(f, e, ("märkt", "åter", "död"))) for t, y, s, f, e in rows],
    )
    yield table(
        "Tag,Year,Sex,Gear,Disposition", [(t, y, s, "net", "Harvested" if e else "Not kept") for t, y, s, _, e in rows]
    )
    yield table("Tag,Year,Sex,Released", [(t, y, s, "no" if e else "yes") for t, y, s, _, e in rows])
    yield table("Tag,Year,Sex,Code", [(t, y, s, event(f, e, "MRX")) for t, y, s, f, e in rows])
    yield table("Tag,Year,Sex,Event", [(t, y, s, event(f, e, "123")) for t, y, s, f, e in rows])
    spellings = (
        lambda n: f"985.{n:012}",
        lambda n: f"985.{n:012}".rstrip("0"),
        lambda n: f"985{n:012}",
        lambda n: f"985 {n:012}",
        lambda n: f"3D9.{n:010X}",
    )
    numbered = [(121_000_000_003 + 7 * t, y, s, "dead" * e) for t, y, s, _, e in rows]
    yield table("Tag,Year,Sex,Notes", [(spellings[rng.integers(5)](n), *rest) for n, *rest in numbered], ";")
    yield workbook(
        "Tag,Year,Sex,Fate", [((float, str)[rng.integers(2)](f"985.{n:012}"), *rest) for n, *rest in numbered]
    )
    yield table("Tag,Year,Sex,Fate", [(f"{985 + n / 1e12:.10f}", *rest) for n, *rest in numbered])
    again = [(t, f"{marked[t]}-05-01", f"{y}-05-01", s, "kept" * e) for t, y, s, f, e in rows if not f]
    never = [(t, f"{year}-05-01", "", fish[t][1], "") for t, year in marked.items() if fish[t][0].count("1") == 1]
    yield table("Floy tag,Date tagged,Recapture date,Sex,Fate", again + never)


ANSWERS = {
    "column:count": {"columns": {"count": "Tally of suckers"}},
    "occasion columns": {"occasion_columns": "Tagged:R5"},
    "event:Code:X": {"events": {"X": "dead"}},
    "event:Event:3": {"events": {"Event:3": "dead"}},
}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("layouts", [mark_files, history_tables, logs])
def test_every_layout_gives_the_same_fish_or_a_question(layouts, seed):
    fish, asked = fish_of(seed), []
    for index, data in enumerate(layouts(fish, np.random.default_rng(seed))):
        try:
            file = read(data)
        except Unclear as unclear:
            asked.append(unclear.question.setting)
            if asked[-1] == "tag digits":
                continue
            file = read(data, **ANSWERS[asked[-1]])
        assert tally(file.study.every) == truth(fish), index
        assert file.account.fish == len(fish) and file.account.rows == file.account.rows_used
    assert len(asked) == len(set(asked)) <= 3 and ("tag digits" in asked) == (layouts is logs)


def live_dead(seed, detection, recovery, resighting=0.0):
    rng, lines = np.random.default_rng(seed), []
    for _ in range(150):
        marks, first = ["0"] * 10, rng.integers(5)
        for at in range(first, 5):
            marks[2 * at] = "1" if at == first or rng.random() < detection else "0"
            if rng.random() > 0.7:
                marks[2 * at + 1] = str(int(rng.random() < recovery))
                break
            marks[2 * at + 1] = "2" if rng.random() < resighting else "0"
        lines.append("".join(marks))
    return lines


@pytest.mark.parametrize(
    ("rates", "named"),
    [((0.5, 0.4), "live-dead"), ((1, 1), "known-fate"), ((0, 0.3), "dead-recovery"), ((0.5, 0.4, 0.3), "Barker")],
)
def test_other_kinds_of_mark_data_are_refused_by_name_in_any_layout(rates, named):
    lines = live_dead(0, *rates)
    spaced = (" ".join(line[at : at + 2] for at in range(0, 10, 2)) for line in lines)
    for text in (
        "".join(f"{line} 1 31.5;\n" for line in lines),
        "".join(f"{line} 1;\n" for line in spaced),
        "\n".join(["ch", *lines]),
    ):
        assert named in refusal(read, text) and "--codes live" in refusal(read, text)
    assert "live-dead" in refusal(read, table(",".join(f"{kind}{at}" for at in range(1, 6) for kind in "LD"), lines))


def test_live_dead_data_among_places_are_refused_by_name():
    lines = [
        "".join("AB"[at % 4 > 0] if (mark, at % 2) == ("1", 0) else mark for at, mark in enumerate(line))
        for line in live_dead(0, 0.5, 0.4)
    ]
    assert "live-dead" in refusal(read, "".join(f"{line} 1;\n" for line in lines))
    assert "row 2" in refusal(read, "A0B 3;\nA1B 2;\nBBA 4;\n")


def test_a_fate_written_on_every_row_of_its_fish_is_asked_about_and_a_place_of_that_name_is_not():
    fish = fish_of(0)
    rows = [
        (tag, year, sex, "Dead" if fish[tag][2] else "Alive", ("Deadman Bay", "Morton")[tag % 2])
        for tag, year, sex, *_ in encounters(fish)
    ]
    text = table("Tag,Year,Sex,Status,Netted at", rows)
    assert "--event Status:Dead=dead" in refusal(read, text)
    assert tally(read(text, events={"Dead": "dead"}).study.every) == truth(fish)


def test_a_typing_error_does_not_hide_live_dead_data_and_the_user_can_overrule():
    text = "".join(f"{line} 1;\n" for line in [*live_dead(1, 0.5, 0.6), "1101000000"])
    assert "live-dead" in refusal(read, text) and read(text, codes="live").account.fish == 151


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("known fate group=1;\n 48 1;\n 47 2;\n 45 2;\n", "known-fate"),
        ("recovery matrix group=1;\n 7 4 1;\n 8 5;\n 10;\n 99 88 153;\n", "dead-recovery"),
        ("proc chmatrix occasions=3 groups=1 etype=Both;\n101100 4;\n", "live-dead"),
    ],
)
def test_a_statement_of_another_kind_of_data_is_believed(text, named):
    assert named in refusal(read, text)


def test_live_recaptures_are_never_taken_for_live_dead_data_nor_groups_for_covariates():
    for seed in range(30):
        rng = np.random.default_rng(seed)
        fish = fish_of(seed, rng.choice([30, 100, 300]), rng.choice([4, 6, 12]), 0.8, rng.uniform(0.1, 0.9))
        counts = truth(fish, fates=False)
        text = "".join(f"{h} {counts[h, 'F', False]} {counts[h, 'M', False]};\n" for h in {each[0]: 0 for each in fish})
        assert tally(read(text).study.every) == counts


def test_a_number_that_could_be_a_group_or_a_covariate_is_asked_about_unless_a_comment_says():
    rng = np.random.default_rng(0)
    counts = truth(fish_of(0), sexes=False, fates=False)
    text = "".join(f"{h} {n} {rng.integers(2, 9)};\n" for (h, _, _), n in counts.items())
    assert "--frequencies 1 or --frequencies 2" in refusal(read, text)
    assert read(text, frequencies=1).account.fish == read(f"/* one group; age */\n{text}").account.fish == 400
    assert [column.meaning for column in read(text, frequencies=1).account.unused] == ["a covariate"]


def test_statements_give_names_and_intervals_and_dots_drop_an_occasion():
    text = "time interval 1 0.5 2;\nglabel(1)=Adults;\nglabel(2)=Young of 2019;\n11.0 3 1;\n.1.1 2 2;\n10.1 1 4;\n"
    every = read(text).study.every
    assert (every.group_names, every.occasions) == (["Adults", "Young of 2019"], ("1", "2", "4"))
    assert every.intervals.tolist() == [1, 2.5] and every.unsampled is None
    assert read(text, intervals=(2, 3)).study.every.intervals.tolist() == [2, 3]
    wide = read("y2001,y2002,y2003,y2004\n1,1,NA,0\n0,1,NA,1\n1,0,NA,1\n").study.every
    assert wide.intervals.tolist() == [1, 2]


def test_digits_are_places_unless_they_end_every_history():
    places = read("1200 9;\n2102 8;\n0221 7;\n0110 9;\n").study.every
    assert places.places == ("1", "2")
    ending = "1200 9;\n1102 8;\n0120 7;\n0111 9;\n"
    assert "--codes removed" in refusal(read, ending)
    assert tally(read(ending, codes="removed").study.every, False)["0110", "", True] == 7
    assert read("a1,a2,a3\n1,12,0\n3,0,1\n", codes="counts").study.every.seen.tolist() == [[1, 0, 1], [1, 1, 0]]


def test_an_odd_cell_never_drops_its_occasion_or_moves_the_header():
    assert "t1 must hold" in refusal(read, "t1,t2,t3,t4\n#REF!,1,0,1\nx?,1,1,0\n")
    assert read("t1,t2,t3,t4\nn/a,1,0,1\n1e0,1,1,0\n").study.every.seen.tolist() == [[0, 1, 0, 1], [1, 1, 1, 0]]


def test_a_column_that_adds_up_each_history_or_numbers_the_rows_is_no_count_of_fish():
    fish = fish_of(0, 60)
    assert read(table("ch,N", [(h, h.count("1")) for h, _, _ in fish])).account.fish == 60
    assert read(table("Number,ch", [(1001 + 2 * at, each[0]) for at, each in enumerate(fish)])).account.fish == 60


def test_a_log_whose_tags_have_an_unknown_name_is_asked_about_and_short_dotted_tags_stay_apart():
    rows = [(f"985.{tag + 1}", f"{year}-05-01", 1, 0, tag % 2) for tag, year, *_ in encounters(fish_of(0, 60))]
    text = table("Sucker,Date,Upper,Middle,Lower", rows * 2)
    assert "--column tag=Sucker" in refusal(read, text) and read(text, {"tag": "Sucker"}).account.fish == 60


def test_every_row_and_column_of_a_log_is_accounted_for():
    rows = [
        (tag, f"{year}-04-02", "Mark" if first else "Recapture", 300)
        for tag, year, _, first, _ in encounters(fish_of(0, 40))
    ]
    text = table(
        "Tag,Date,Event,Length",
        [("", "2012-04-02", "Mark", 1), (7, "soon", "Mark", 1), (999, "2012-04-02", "Test", 1), *rows],
    )
    account = read(text, events={"test": "ignore"}).account
    assert (account.fish, account.rows, account.rows_used) == (40, len(rows) + 3, len(rows))
    assert [each.first for each in account.left_out] == [[2], [3], [4]]
    assert [each.name for each in account.unused] == ["Length"] and account.first_rows[0][:2] == ["5", "0"]
    assert "spelling" in refusal(read, text, events={"tset": "ignore"})


def test_two_dates_that_disagree_are_asked_about_and_seasons_start_in_december():
    rows = [(tag, f"{year}-12-02", f"{year + 1}-03-02") for tag, year, *_ in encounters(fish_of(0, 40))]
    text = table("Tag,Date in,Date out", rows)
    assert '--column "date=Date in"' in refusal(read, text)
    every = read(text + "\n1,2012-03-01,", {"date": "Date in"}, calendar=Calendar(by_season=True)).study.every
    assert every.occasions[:3] == ("2012 Dec–Feb", "2012 Mar–May", "2013 Dec–Feb")
    assert every.seasons[:2] == ("Dec–Feb", "Mar–May") and every.intervals[:2].tolist() == [0.25, 0.75]


def test_mangled_files_are_read_or_refused_and_never_crash():
    rng, fish = np.random.default_rng(0), fish_of(0, 25)
    texts = [
        each for layouts in (mark_files, history_tables, logs) for each in layouts(fish, rng) if isinstance(each, str)
    ]
    for text in texts * 3:
        letters = list(text[: rng.integers(20, len(text))])
        for at in rng.integers(len(letters), size=4):
            letters[at] = rng.choice(["", ";", ",", "\n", ".", "2", "x", "-", " "])
        try:
            assert read("".join(letters)).account.fish > 0
        except InputError as error:
            assert str(error)
