// Two lakes drawn as fish. Every frame is already here, so a drag or a playing year only changes opacities.

const SVG = "http://www.w3.org/2000/svg";
const BODY = "M0 0Q.12-.15.33-.16L.46-.25L.56-.14Q.68-.11.78-.04L1-.17Q.94 0 1 .17L.78.04C.5.22.14.2 0 0Z";
const YEAR_MS = 300;
const MOST_EXTRA = 2; // a class is drawn up to this many times its unfished number

// The same places in both lakes: small fish near the surface, old ones in the deep.
function places(data, width, height) {
  const most = data.unfished.map((usual, kind) => {
    const peak = Math.max(...data.fish.flatMap((years) => years.map((fish) => fish[kind])));
    return Math.ceil(Math.min(Math.max(peak, usual), MOST_EXTRA * usual) / 100);
  });
  for (let longest = 150; ; longest *= 0.97) {
    const rows = [[]];
    let used = 0;
    most.forEach((count, kind) => {
      for (let rank = 0; rank < count; rank++) {
        const size = Math.max(data.length[kind], 0.15) * longest;
        if (used + size * 1.1 > width * 0.96) [rows[rows.length], used] = [[], 0];
        // Fish leave in a scattered order, so that a class thins out and does not shorten like a bar.
        rows.at(-1).push({ kind, rank, size, order: (rank * 0.618034) % 1 });
        used += size * 1.1;
      }
    });
    const depths = rows.map((row) => 0.52 * Math.max(...row.map((fish) => fish.size)));
    const depth = depths.reduce((sum, each) => sum + each);
    if (depth > height * 0.94) continue;
    let top = height * 0.03;
    rows.forEach((row, index) => {
      const room = (depths[index] * height * 0.94) / depth;
      const gap = (width * 0.98 - row.reduce((sum, fish) => sum + fish.size, 0)) / (row.length + 1);
      let left = width * 0.01 + gap;
      for (const fish of row) {
        Object.assign(fish, { x: left, y: top + room * (0.45 + 0.2 * fish.order) });
        left += fish.size + gap;
      }
      top += room;
    });
    const all = rows.flat();
    most.forEach((_, kind) => {
      const own = all.filter((fish) => fish.kind === kind).sort((one, other) => one.order - other.order);
      own.forEach((fish, rank) => (fish.rank = rank));
    });
    return all;
  }
}

const upToOne = (value) => Math.min(Math.max(value, 0), 1);
const shade = (colour) => `color-mix(in srgb, ${colour} 45%, var(--st-text-color))`;

function stock(svg, spots, data, colour, outlines) {
  const drawn = spots.map((spot) => {
    const fish = document.createElementNS(SVG, "path");
    const fill = data.isOld[spot.kind] ? shade(colour) : colour;
    const missed = outlines && data.unfished[spot.kind] / 100 - spot.rank >= 0.5;
    fish.setAttribute("d", BODY);
    fish.setAttribute("transform", `translate(${spot.x} ${spot.y}) scale(${spot.size})`);
    fish.style.cssText = `fill: ${fill}; stroke: ${missed ? "#858c94" : "none"}; stroke-width: ${0.8 / spot.size}`;
    svg.append(fish);
    return fish;
  });
  // Parts of fish are added up into whole ones, among the old and among the rest. Many faint fish would count as many.
  return (counts) => {
    const claims = spots.map((spot, index) => ({ ...spot, index, claim: counts[spot.kind] / 100 - spot.rank }));
    claims.sort((one, other) => other.claim - one.claim);
    for (const old of [false, true]) {
      const own = claims.filter(({ kind }) => data.isOld[kind] === old);
      const total = own.reduce((sum, { claim }) => sum + upToOne(claim), 0);
      own.forEach(({ index }, place) => {
        const present = upToOne(total - place);
        Object.assign(drawn[index].style, { fillOpacity: present, strokeOpacity: 0.7 * (1 - present) });
      });
    }
  };
}

function build(view) {
  const { data, root } = view;
  const [width, height] = view.narrow.matches ? [400, 520] : [640, 380];
  const spots = places(data, width, height);
  const [unfished, fished] = [...root.querySelectorAll("svg")].map((svg, lake) => {
    svg.replaceChildren();
    svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    return stock(svg, spots, data, data.colours[lake], lake === 1);
  });
  unfished(data.unfished);
  view.fished = fished;
  root.querySelector("svg").setAttribute("aria-label", "The lake with no fishing, full of fish of every age");
  root.style.setProperty("--fished", data.colours[1]);
}

const share = (percent) => (percent > 0 && percent < 1 ? "under 1%" : `${Math.round(percent)}%`);

function sentence({ data }, caught, year, settled) {
  const [kept, old] = [data.kept[caught][year], data.oldKept[caught][year]];
  if (caught === 0) return "With no fishing, both lakes keep all their fish, young and old.";
  const doing = `catching ${caught}% each year`;
  if (settled && kept === 0) return `In time, ${doing} empties the lake: too few are left to lay eggs.`;
  const when = settled ? "In time" : year === 0 ? "At the start" : `After ${year} year${year > 1 ? "s" : ""}`;
  const ofOld = data.isOld.includes(true) ? ` and ${share(old)} of the big old ones` : "";
  return `${when}, ${doing} leaves ${share(kept)} of the adult fish${ofOld}.`;
}

function paint(view) {
  const { data, root, slider } = view;
  const caught = Number(slider.value);
  const last = data.fish[0].length - 1;
  const year = view.year ?? last;
  const said = sentence(view, caught, year, year === last);
  const weight = data.catches[caught][year].toLocaleString("en-US");
  view.fished(data.fish[caught][year]);
  root.querySelector(".yc-said").textContent = said;
  root.querySelector(".yc-share").textContent = `${caught}%`;
  root.querySelector(".yc-catch").textContent = `Catch: ${weight} ${data.unit} ${year === last ? "a year" : "this year"}${data.per}`;
  root.querySelectorAll("svg")[1].setAttribute("aria-label", `The lake with fishing. ${said}`);
  slider.setAttribute("aria-valuetext", `${caught}%. ${said}`);
  view.button.textContent = view.timer ? "Pause" : year === last ? "▶ Play the years" : "▶ Go on";
}

function stop(view) {
  clearInterval(view.timer);
  view.timer = undefined;
}

function playOrPause(view) {
  if (view.timer) stop(view);
  else {
    view.year ??= 0;
    view.timer = setInterval(() => {
      if (++view.year >= view.data.fish[0].length - 1) [view.year] = [stop(view)];
      paint(view);
    }, YEAR_MS);
  }
  paint(view);
}

function mount(parent) {
  const root = parent.querySelector(".yc-meeting");
  const view = { root, slider: root.querySelector("input"), button: root.querySelector("button") };
  view.narrow = matchMedia("(max-width: 640px)");
  view.narrow.onchange = () => (build(view), paint(view));
  view.slider.oninput = () => ((view.touched = performance.now()), clearTimeout(view.sending), paint(view));
  // Arrow keys fire a change at every step, so the server hears only where they stop.
  view.slider.onchange = () => (view.sending = setTimeout(() => view.send(Number(view.slider.value)), 250));
  view.button.onclick = () => playOrPause(view);
  // A presenter's arrow keys work at once, without a click on the slider first.
  view.arrows = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const taken = event.target !== view.button && event.target.closest("input, textarea, [role=menu], pre");
    if (!step || taken || event.altKey || event.metaKey) return;
    event.preventDefault();
    view.slider.focus({ preventScroll: true });
    view.slider.stepUp(step);
    view.slider.oninput();
    view.slider.onchange();
  };
  addEventListener("keydown", view.arrows);
  return view;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const view = (parentElement.yearclassLakes ??= mount(parentElement));
  const shareChanged = view.data?.share !== data.share;
  Object.assign(view, { data, send: (caught) => setTriggerValue("share", caught) });
  view.slider.max = data.fish.length - 1;
  // The server's value may be an echo of where the hand was a moment ago.
  if (shareChanged && !(performance.now() - view.touched < 1500)) view.slider.value = data.share;
  view.root.querySelector(".yc-key").textContent =
    `Each fish drawn stands for about ${data.each} adult fish${data.per}. The deepest, in their own shade, are ${data.oldAge} years old or more. ` +
    `Outlines are gone, and faint fish partly gone. The share is of ${data.exposed}. This is a model, not a count.`;
  view.root.querySelector(".yc-why").textContent = data.why;
  view.root.querySelector(".yc-rule").textContent = data.rule && `Rule: ${data.rule}.`;
  build(view);
  paint(view);
  return () => {
    stop(view);
    clearTimeout(view.sending);
    view.narrow.onchange = null;
    removeEventListener("keydown", view.arrows);
    delete parentElement.yearclassLakes;
  };
}
