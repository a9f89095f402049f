// Moves the marks that Plotly has drawn, by Plotly's own axes. Even Plotly.animate is too slow for three charts and a
// moving hand. Plotly draws the same figure itself as soon as the hand rests.

import { frameOf, relabel } from "../shell/chart.js";

const MOST_RESCALING = 2.5; // beyond it, the ticks that Plotly chose would be too few or too close

const withoutScale = ({ data, layout }) => frameOf({ data, layout: { ...layout, yaxis: { ...layout.yaxis, range: [] } } }, true);

// The ticks keep their values, and move to where those now stand.
function rescale(chart, up, top) {
  for (const tick of chart.plot.querySelectorAll(".ytick text, .ygrid")) {
    const { x: value } = tick.__data__;
    tick.style.translate = up ? `0 ${up(value) - chart.plot._fullLayout.yaxis.l2p(value)}px` : "";
    tick.style.visibility = value > top ? "hidden" : "";
  }
}

// False if only Plotly can draw this figure, as when a trace or the lower axis has changed.
export function sketch(chart, figure) {
  const { plot } = chart ?? {};
  if (!chart?.frame || plot.getAttribute("aria-busy") === "true") return false;
  const { xaxis, yaxis } = plot._fullLayout;
  const top = figure.layout.yaxis.range?.[1];
  const scale = top ? yaxis.range[1] / top : 1;
  const same = Math.max(scale, 1 / scale) <= MOST_RESCALING && withoutScale(figure) === withoutScale(JSON.parse(chart.data.figure));
  const plain = (trace, index) => !trace.y.includes(null) && trace.textposition === plot.data[index].textposition;
  if (!same || !figure.data.every(plain)) return false;
  const [across, up] = [(value) => xaxis.l2p(value).toFixed(2), (value) => yaxis.l2p(value * scale).toFixed(2)];
  if (scale !== 1 || chart.unsketch) {
    rescale(chart, up, top);
    chart.unsketch = () => (rescale(chart), (chart.unsketch = undefined));
  }
  for (const group of plot.querySelectorAll(".cartesianlayer .trace")) {
    const { index } = group.__data__[0].trace;
    const { type, orientation, x, y, text } = figure.data[index];
    for (const held of [plot.data[index], plot._fullData[index]]) Object.assign(held, { x, y }, text && { text });
    group.querySelector(".js-line")?.setAttribute("d", `M${x.map((each, at) => [across(each), up(y[at])]).join("L")}`);
    for (const point of group.querySelectorAll(".point")) {
      const { i, p0, p1 } = point.__data__;
      if (orientation === "h") point.firstChild.setAttribute("d", `M${across(0)},${up(p0)}V${up(p1)}H${across(x[i])}V${up(p0)}Z`);
      else if (type === "bar") point.firstChild.setAttribute("d", `M${across(p0)},${up(0)}V${up(y[i])}H${across(p1)}V${up(0)}Z`);
      else point.setAttribute("transform", `translate(${across(x[i])},${up(y[i])})`);
    }
    for (const words of group.querySelectorAll(".textpoint text")) {
      const { i } = words.parentNode.__data__;
      const lines = [...words.querySelectorAll("tspan.line")];
      for (const part of [words, ...lines]) part.setAttribute("x", across(x[i]));
      text[i].split("<br>").forEach((line, at) => write(lines[at] ?? words, line));
    }
  }
  relabel(plot, figure.layout.xaxis.ticktext);
  chart.version = "sketched"; // so that Plotly takes no figure for drawn already
  return true;
}

// Changing a text in place spares the browser from matching the page's styles again.
export function write(node, text) {
  if (node.textContent === text) return;
  if (text && node.childNodes.length === 1) node.firstChild.nodeValue = text;
  else node.textContent = text;
}
