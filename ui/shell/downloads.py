"""Buttons that save a file.

`st.download_button` offers the file of the page's last run. Someone who types in a box and then clicks it gets a file
without that entry, or none at all. These buttons make the file in the run that the click starts.
"""

from base64 import b64encode
from collections.abc import Callable
from typing import Any
from uuid import uuid4

import streamlit as st

from . import state

_SAVE = """export default function ({ data }) {
  if (window.yearclassSaved === data.id) return;
  window.yearclassSaved = data.id;
  const text = atob(data.content);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: data.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}"""
_component = st.components.v2.component("yearclass_save", js=_SAVE, isolate_styles=False)


def button(label: str, name: str, make: Callable[[], bytes], icon: str = "download", **style: Any) -> None:
    if st.button(label, icon=f":material/{icon}:", **style):
        state.session().saving = name, make()


def send() -> None:
    """Called at the end of a page, where one more element moves no other."""
    now = state.session()
    if now.saving:
        name, content = now.saving
        once = uuid4().hex
        _component(key=f"save-{once}", data={"id": once, "name": name, "content": b64encode(content).decode()})
        now.saving = None
