"""Text and tables on a page. Everything here escapes what it is given, so users' text stays text."""

import re
from collections.abc import Container, Iterable, Sequence
from html import escape

import streamlit as st

from views.headline import Headline
from views.lead import RESTS_ON, Lead

_COLUMNS_ON_A_PHONE = 3


def plain(text: str) -> str:
    """`text` for an element that reads Markdown, with nothing in it taken as markup."""
    # The word joiner is invisible, and stops Streamlit from making links, emoji, icons and arrows.
    unlinked = re.sub(r"(:(?=\S)|@|www(?=\.)|[-<>~](?=[->=]))", "\\1\u2060", text)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", unlinked)


def title(page: str, subject: str, rests_on: Sequence[str] = (), then_html: str = "") -> None:
    """With every doubt that is not in the headline behind one click."""
    items = "".join(f"<li>{escape(each)}</li>" for each in rests_on)
    fold = f'<details class="yc-rests"><summary>{RESTS_ON} ({len(rests_on)})</summary><ol>{items}</ol></details>'
    heading = f'<h1 class="yc-title">{escape(page)} <span>· {escape(subject)}</span></h1>'
    st.html(f'<div class="yc-lead">{heading}{then_html}{fold * bool(rests_on)}</div>')


def lead(page: str, subject: str, said: Lead) -> None:
    """A page's title and its answer."""
    answer, more = (re.sub(r"(?<=\d) (?=(?:mm|kg|lb|in)\b)", "\u00a0", each) for each in (said.answer, said.more))
    fault = f'<p class="yc-fault" role="status">{escape(said.warning)}</p>' * said.is_fault
    title(
        page,
        subject,
        said.rests_on,
        f'<p class="yc-answer"><strong>{escape(answer)}</strong> {escape(more)}</p>{fault}',
    )


def show_headlines(numbers: list[Headline]) -> None:
    spare = [4 - len(numbers)] * (len(numbers) < 4)  # so that each is a quarter wide
    for column, number in zip(st.columns([1] * len(numbers) + spare), numbers, strict=False):
        under = number.change or number.against
        column.metric(plain(number.label), number.value, under, "off", delta_arrow="off", help=number.help, border=True)


def details(text: str) -> None:
    """Further findings, under the picture."""
    if text:
        st.html(f'<p class="yc-details">{escape(text)}</p>')


def note(text: str) -> None:
    st.html(f'<p class="yc-note">{escape(text)}</p>')


def warn(warnings: Iterable[str]) -> None:
    """Warnings, in a place that is there even without any, so that the charts below are not rebuilt."""
    with st.container():
        for warning in warnings:
            st.warning(plain(warning))


def table_html(header: Sequence[str], rows: Iterable[Sequence[str]], numbers: Container[int] = ()) -> str:
    """A table whose first column names its rows. `numbers` are the columns to align on the right.

    On a phone, each row of a wide table becomes a list, in which a cell carries its column's name.
    """
    wide = len(header) > _COLUMNS_ON_A_PHONE

    def cell(tag: str, column: int, text: str, scope: str = "") -> str:
        attributes = f' class="yc-number{" yc-ranged" * (" (" in text)}"' * (
            column in numbers
        ) + f' scope="{scope}"' * bool(scope)
        attributes += f' data-column="{escape(header[column])}"' * (wide and tag == "td")
        return f"<{tag}{attributes}>{escape(text)}</{tag}>"

    head = "".join(cell("th", column, text, "col") for column, text in enumerate(header))
    body = "".join(
        f"<tr>{cell('th', 0, row[0], 'row')}{''.join(cell('td', *each) for each in enumerate(row[1:], 1))}</tr>"
        for row in rows
    )
    return (
        f'<div class="yc-scroll" tabindex="0"><table class="yc-table{" yc-wide" * wide}"><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )


def cells(name: str, values: Sequence[str], is_used: bool) -> None:
    """The top of one of a user's columns."""
    head = f'<tr><th scope="col" title="{escape(name)}">{escape(name)}</th></tr>'
    kind = "yc-table yc-cells" + " yc-idle" * (not is_used)
    body = "".join(f"<tr><td>{escape(each) or '&nbsp;'}</td></tr>" for each in values)
    st.html(f'<table class="{kind}"><thead>{head}</thead><tbody>{body}</tbody></table>')


def table(header: Sequence[str], rows: Iterable[Sequence[str]], numbers: Container[int] = ()) -> None:
    st.html(table_html(header, rows, numbers))
