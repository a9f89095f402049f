"""The scenarios that ship with Yearclass, and where each of their values comes from."""

import difflib
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from model.common import InputError
from model.scenario.changes import changed
from model.scenario.scenario import Scenario

from .documents import LARGEST_DOCUMENT, parse_setting
from .scenarios import Loaded, read_scenario
from .text import read_bytes

DATA = Path(__file__).resolve().parent.parent / "data"
DEFAULT_PRESET = "white-sucker-maine"


@dataclass(frozen=True)
class Source:
    """`standing` is "published", "derived" (from published values), "borrowed" (another population's) or "assumed"."""

    standing: str
    note: str


@dataclass(frozen=True)
class Preset:
    scenario: Scenario
    sources: dict[str, Source]


def read_sources(name: str) -> dict[str, Source]:
    """Presets from one place share a file, named for the last word of theirs."""
    tables = tomllib.loads((DATA / "sources" / f"{name.rpartition('-')[2]}.toml").read_text(encoding="utf-8"))
    return {key: Source(standing, note) for standing, notes in tables.items() for key, note in notes.items()}


@cache
def presets() -> dict[str, Preset]:
    """By name, with the default first."""
    paths = sorted((DATA / "presets").glob("*.toml"), key=lambda path: (path.stem != DEFAULT_PRESET, path.stem))
    return {path.stem: Preset(read_scenario(path.read_bytes()).scenario, read_sources(path.stem)) for path in paths}


def oklahoma_suckers() -> list[Scenario]:
    return [preset.scenario for name, preset in presets().items() if name.endswith("-oklahoma")]


def origin_of(scenario: Scenario) -> str | None:
    """The preset that a scenario began as, known by its source line."""
    return next((name for name, preset in presets().items() if preset.scenario.source == scenario.source), None)


def no_such_preset(name: str, known: Iterable[str]) -> InputError:
    names = list(known)
    close = difflib.get_close_matches(name, names, n=1)
    hint = f"Did you mean {close[0]}? " if close else ""
    return InputError(f"{name} is neither a file nor a preset. {hint}The presets are: {', '.join(names)}.")


def open_scenario(name: str, settings: Iterable[str] = ()) -> Loaded:
    """A preset or a scenario file, changed by `table.key=value` settings."""
    if name in presets():
        loaded = Loaded(presets()[name].scenario, [])
    elif Path(name).suffix or Path(name).exists():
        loaded = read_scenario(read_bytes(Path(name), LARGEST_DOCUMENT))
    else:
        raise no_such_preset(name, presets())
    return Loaded(changed(loaded.scenario, dict(map(parse_setting, settings))), loaded.warnings)
