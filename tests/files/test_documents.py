import random
import tomllib

import pytest
import tomli_w
from support import MAINE, edited, refusal

from files.documents import parse_setting, parse_toml
from files.links import from_link, to_link
from files.presets import open_scenario
from files.scenarios import from_document, read_scenario, write_scenario
from files.vital_rates import read_case

DEEP = ".".join(["a"] * 2000)


@pytest.mark.parametrize("read", [read_scenario, read_case])
@pytest.mark.parametrize(
    "line",
    [
        f"{DEEP} = 1",
        f"[{DEEP}]",
        f"[[{DEEP}]]",
        f"x = {{ {DEEP} = 1 }}",
        DEEP.replace("a", ' "=#" ') + " = 1",
        DEEP.replace("a", "'\"'") + " = 1",
        DEEP.replace(".", "\u00a0.\u200b") + " = 1",
        f'x = {{ y = """a"""", {DEEP} = 1 }}',
    ],
    ids=lambda line: ascii(line[:12]),
)
def test_a_deeply_dotted_key_never_reaches_the_parser(monkeypatch, read, line):
    monkeypatch.delattr(tomllib, "loads")
    assert "line 4 is nested more than 16 deep" in refusal(read, f"format = 1\nname = '''\n'''\n{line}\n".encode())


@pytest.mark.parametrize("value", [f"{{ {DEEP} = 1 }}", f"1\n{DEEP} = 1", "[" * 300 + "]" * 300], ids=len)
def test_a_deeply_nested_setting_is_refused(value):
    assert "nested more than" in refusal(parse_setting, f"fishery={value}")


def test_a_setting_with_a_deep_key_is_refused_briefly():
    assert len(refusal(open_scenario, "white-sucker-maine", [f"{DEEP}=1"])) < 400


def test_a_deeply_nested_link_or_table_is_refused():
    nested = 1
    for _ in range(500):
        nested = {"a": nested}
    assert "nested more than" in refusal(from_document, from_link(to_link({"format": nested})))
    tables = "format = " + "{ a.a.a.a.a.a.a.a.a.a = " * 200 + "1" + "}" * 200
    assert "nested more than" in refusal(read_scenario, tables.encode())


@pytest.mark.parametrize("space", ["\u00a0", "\u202f", "\u2009", "\u3000", " \u200b"], ids=ascii)
def test_an_odd_space_is_a_space_except_inside_a_name(space):
    scenario = edited(MAINE, name=f"Lac{space}Vert")
    text = write_scenario(scenario).replace(" = ", f"{space}={space}").replace("\n", f"{space}\n{space}")
    assert read_scenario(text.encode()).scenario == scenario
    assert parse_setting(f"fishery.protected_slot=[300,{space}400]")[1] == [300, 400]


def test_dots_quotes_and_odd_spaces_in_strings_and_comments_are_left_alone():
    draw = random.Random(1)
    pieces = ['"', '"""', "'", "'''", "\\", "#", "\n", "\u00a0", "\u200b", "=", ".a" * 20]
    for _ in range(300):
        document = {"".join(draw.choices(pieces, k=3)): "".join(draw.choices(pieces, k=6)), "list": [0.5] * 30}
        text = tomli_w.dumps(document, multiline_strings=draw.random() < 0.5) + f"# it's {'.a' * 20}\n"
        assert parse_toml(text.encode())[0] == document
