"""What a reader meets before scrolling."""

from dataclasses import dataclass

# A word is anything between spaces with a letter or a digit in it, so numbers count. So do the top bar, the tabs and
# the buttons. Meeting's drawn lakes, with the labels under them, are its chart.
_MEASURE = r"""() => {
  const CHARTS = ".yc-chart, .yc-lakes, .yc-diagram svg";
  const FOR_SCREEN_READERS = '.yc-heard, [role="log"], [href="#stMain"], [translate="no"]';  // the last are icons
  const NOT_WORDS = `${CHARTS}, .yc-chart-title, [data-testid="stSidebar"], ${FOR_SCREEN_READERS}`;
  const shown = (element) => element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
  const inView = ({ width, top, right, bottom }) => width > 1 && right > 0 && bottom > 0 && top < innerHeight - 4;
  const [words, walker, range] = [[], document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), new Range()];
  for (let node; (node = walker.nextNode()); ) {
    const around = node.parentElement;
    if (around.closest(NOT_WORDS) || !shown(around)) continue;
    for (const word of node.data.matchAll(/\S*[\p{L}\p{N}]\S*/gu)) {
      range.setStart(node, word.index);
      range.setEnd(node, word.index + word[0].length);
      if (inView(range.getBoundingClientRect())) words.push(word[0]);
    }
  }
  const all = (selector) => [...document.querySelectorAll(selector)].filter(shown);
  const boxes = (selector) => all(selector).map((each) => each.getBoundingClientRect());
  return {
    words,
    answer: all(".yc-answer, .yc-fault, .yc-said, .yc-doubt").map((each) => each.textContent).join(" ").trim(),
    numbers: boxes('[data-testid="stMetric"], .yc-headline').filter(inView).length,
    whole_charts: boxes(CHARTS).filter((box) => box.height > 200 && box.top >= 0 && box.bottom <= innerHeight).length,
  };
}"""


@dataclass
class FirstScreen:
    words: list[str]
    answer: str
    numbers: int
    whole_charts: int


def first_screen(page):
    return FirstScreen(**page.evaluate(_MEASURE))
