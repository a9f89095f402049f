"""The flag --acoustic, which `survey` and `assess` share."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from files.acoustic import counted, landed_fish, transect_table, transects_in
from files.documents import parse_setting
from files.surveys.reader import read_survey
from files.surveys.survey_file import SurveyFile, Where
from files.tables.reader import file_bytes
from files.tables.roles import Choices, pairs_of
from model.common import InputError, found
from model.figures import Units
from model.parameters import validated
from model.survey.acoustic import Acoustic, estimate_of
from model.survey.landings import Count
from model.survey.survey import Survey
from views import reading
from views.survey import acoustic

from .output import Result, aligned


def _values(count: Count) -> dict[str, Any]:
    numbers = count.numbers
    ages = [] if numbers.ages is None else numbers.ages.tolist()
    return {
        "fish": asdict(estimate_of(numbers.of())),
        "by_sex": {sex: asdict(estimate_of(numbers.of(sex))) for sex in numbers.sexes},
        "by_sex_and_age": {
            sex: {str(age): asdict(estimate_of(numbers.of(sex, age, age))) for age in ages} for sex in numbers.sexes
        },
        "exploitation": (caught := found(count.caught)) and list(map(asdict, caught)),
    }


def count_of(words: list[str], file: SurveyFile, where: Where, survey: Survey, units: Units) -> tuple[Count, Result]:
    said = {name: values[-1] for name, values in pairs_of("--acoustic", words, "name=value, such as area=500").items()}
    columns = {name.removeprefix("column."): said.pop(name) for name in list(said) if name.startswith("column.")}
    rows = {name.removeprefix("where."): [said.pop(name)] for name in list(said) if name.startswith("where.")}
    transects, landings, notes, accounts = None, None, [], {}
    if path := said.pop("transects", None):
        choices = Choices(said.pop("sheet", None), columns, rows)
        try:
            read = transects_in(transect_table(file_bytes(Path(path)), choices), choices)
        except InputError as error:
            raise InputError(f"In the transects: {error}".replace("--where ", "--acoustic where.")) from None
        transects, notes, accounts["transects"] = read.transects, list(read.notes), read.account
    if path := said.pop("landings", None):
        try:
            landed = read_survey(file_bytes(Path(path)), Choices())
        except InputError as error:
            raise InputError(f"In the landings: {str(error).partition(', as with --')[0]}") from None
        landings, more = landed_fish(landed)
        notes, accounts["landings"] = notes + more, landed.account({})
    given = validated(Acoustic, dict(parse_setting(f"{name}={value}") for name, value in said.items()))
    count = counted(given, transects, file, where, survey, landings)
    header, table = acoustic.table(count)
    lines = ["", acoustic.answer(count, units), *aligned([header, *table])]
    for name, account in accounts.items():
        lines += [line.replace(reading.TITLE, f"{reading.TITLE} in the {name}", 1) for line in reading.lines(account)]
    values = _values(count) | {"read": {name: each.as_json() for name, each in accounts.items()}}
    return count, Result(values, lines, [*notes, *acoustic.notes(count)])
