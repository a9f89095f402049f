"""Messages that carry their quantities, keys and flags, so that a page can word those its own way.

A `Message` is a string, in the command's words, and goes wherever one does. Only its parts are ever reworded, and a
plain string has none, so a user's text cannot be. Join messages with `+` or `joined`: an f-string keeps only the words.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Self

_PART = re.compile(
    r"""(?P<quoted>["“].*["”]|(?<!\w)'.*'(?!\w))"""
    r"|(?P<value>\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?) (?P<unit>mm|kg|g)\b"
    r"|\b(?P<key>[a-z_]+(?:\.[a-z_][a-z_0-9]*)+)"
)


@dataclass(frozen=True)
class Quantity:
    text: str
    value: float
    unit: str


@dataclass(frozen=True)
class Key:
    """Of a scenario file."""

    text: str


@dataclass(frozen=True)
class ForTheCommand:
    """Words that a page leaves out, such as a flag."""

    text: str


@dataclass(frozen=True)
class OnScreen:
    """Words that a briefing leaves out, since they say what to type or where to go."""

    text: str


Part = str | Quantity | Key | ForTheCommand | OnScreen


class Message(str):
    parts: tuple[Part, ...]

    def __new__(cls, *parts: Part) -> Self:
        flat = [inner for part in parts for inner in (part.parts if isinstance(part, Message) else [part])]
        message = super().__new__(cls, "".join(part if isinstance(part, str) else part.text for part in flat))
        message.parts = tuple(flat)
        return message

    def __getnewargs__(self) -> tuple[Part, ...]:  # type: ignore[override]
        return self.parts

    def __str__(self) -> str:
        """Itself, so that `str(error)` keeps the parts."""
        return self

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)


def ours(sentence: str) -> Message:
    """Words of Yearclass's own, with their metric quantities and keys as parts. Add a user's text with `+`.

    A message stays as it is, and so does anything from the first quotation mark to the last.
    """
    if isinstance(sentence, Message):
        return sentence
    parts, done = list[Part](), 0
    for found in _PART.finditer(sentence):
        if not found["quoted"]:
            text, value = found[0], found["value"]
            part = Quantity(text, float(value.replace(",", "")), found["unit"]) if value else Key(text)
            parts += [sentence[done : found.start()], part]
            done = found.end()
    return Message(*parts, sentence[done:])


def as_with(flags: str) -> Message:
    """The end of a sentence of advice, which for the command gives the flags as an example."""
    return Message(ForTheCommand(f", as with {flags}"), ".")


def on_screen(words: str) -> Message:
    return Message(OnScreen(words))


def for_paper(message: str) -> str:
    return worded(message, lambda part: "" if isinstance(part, OnScreen | ForTheCommand) else part)


def joined(messages: Iterable[str]) -> Message:
    """With spaces between, and without those that are empty."""
    return Message(*[part for message in messages if message for part in (" ", message)][1:])


def worded(message: str, word: Callable[[Part], Part]) -> str:
    """With each part as `word` gives it."""
    return Message(*map(word, message.parts)) if isinstance(message, Message) else message
