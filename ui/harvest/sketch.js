// Moves the marks that Plotly has drawn, by Plotly's own axes. Even Plotly.animate is too slow for three charts and a
// moving hand. Plotly draws the same figure itself as soon as the hand rests.

// False if only Plotly can draw this figure, as when an axis or a trace has changed.
function sketch(chart, figure) {
  const { plot } = chart ?? {};
  if (!chart?.frame || plot.getAttribute("aria-busy") === "true") return false;
  const same = frameOf(figure, true) === frameOf(JSON.parse(chart.data.figure), true);
  const plain = (trace, index) => !trace.y.includes(null) && trace.textposition === plot.data[index].textposition;
  if (!same || !figure.data.every(plain)) return false;
  const { xaxis, yaxis } = plot._fullLayout;
  const [across, up] = [xaxis, yaxis].map((axis) => (value) => axis.l2p(value).toFixed(2));
  for (const group of plot.querySelectorAll(".cartesianlayer .trace")) {
    const { index } = group.__data__[0].trace;
    const { type, x, y, text } = figure.data[index];
    for (const held of [plot.data[index], plot._fullData[index]]) Object.assign(held, { x, y }, text && { text });
    group.querySelector(".js-line")?.setAttribute("d", `M${x.map((each, at) => [across(each), up(y[at])]).join("L")}`);
    for (const point of group.querySelectorAll(".point")) {
      const { i, p0, p1 } = point.__data__;
      if (type === "bar") point.firstChild.setAttribute("d", `M${across(p0)},${up(0)}V${up(y[i])}H${across(p1)}V${up(0)}Z`);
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
function write(node, text) {
  if (node.textContent === text) return;
  if (text && node.childNodes.length === 1) node.firstChild.nodeValue = text;
  else node.textContent = text;
}
