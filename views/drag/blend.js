// The picture between two stops. It knows nothing of fish: views/harvest/stops.py puts stops close enough for this.

const NUMBER = /\d(?:[\d,]*\d)?(?:\.\d+)?/g;
const withoutNumbers = (text) => text.replace(NUMBER, "#");
const sentences = (text) => text.split(/(?<=\.) (?=[A-Z“])/);

// What falls, falls by a constant factor, as fish do.
const between = (from, to, share) => (to > 0 && from > to ? from * (to / from) ** share : from + (to - from) * share);

// With as many digits as the two have.
function number(from, to, share) {
  const value = between(...[from, to].map((each) => Number(each.replaceAll(",", ""))), share);
  const decimals = (text) => text.split(".")[1]?.length ?? 0;
  const figures = Math.max(...[from, to].map((each) => each.replace(/\D/g, "").replace(/^0+|0+$/g, "").length));
  const rounded = Number(value.toPrecision(Math.max(figures, 3)));
  return rounded.toLocaleString("en-US", { maximumFractionDigits: Math.max(decimals(from), decimals(to)) });
}

// A sentence that only one of the two stops says may be false between them, so it is left out.
function words(from, to, share) {
  const others = sentences(to);
  return sentences(from).flatMap((sentence) => {
    const other = others.find((each) => withoutNumbers(each) === withoutNumbers(sentence));
    const ends = other?.match(NUMBER);
    return other === undefined ? [] : sentence.replace(NUMBER, (start) => (start === ends[0] ? ends.shift() : number(start, ends.shift(), share)));
  }).join(" ");
}

// Lines and numbers are blended. Layouts, and whatever else differs, come from the nearer stop.
export function blend(from, to, share, key) {
  const nearer = share < 0.5 ? from : to;
  if (from === to || !from !== !to && typeof from !== "number" && typeof from !== "string") return nearer;
  if (typeof from !== typeof to || key === "layout" || key === "textposition") return nearer;
  if (typeof from === "number") return between(from, to, share);
  if (typeof from === "string") return words(from, to, share);
  if (key === "restsOn") return from.map((each) => words(each, to.join(" "), share)).filter(Boolean);
  if (Array.isArray(from)) return from.length === to.length ? from.map((each, at) => blend(each, to[at], share)) : nearer;
  if (typeof from !== "object") return nearer;
  return Object.fromEntries(Object.keys(nearer).map((name) => [name, blend(from[name], to[name], share, name) ?? nearer[name]]));
}

// `stops` are [value, picture], rising. Nothing if the value is not among them or between two.
export function pictureAt(stops, value) {
  const next = stops.findIndex(([at]) => at >= value);
  if (stops[next]?.[0] === value) return stops[next][1];
  if (next < 1) return undefined;
  const [[from, before], [to, after]] = stops.slice(next - 1);
  return blend(before, after, (value - from) / (to - from));
}
