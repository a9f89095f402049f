// Follows Streamlit's own sliders, which tell the server nothing until they are let go, and fetches a frame for where
// the hand is. Few questions are out at once, so a busy server gives fewer frames and never a backlog.

import { Courier } from "./courier.js";
import { Thumb } from "./thumb.js";

const PAUSE = 500; // ms for which a slider is still followed after a key press or a release
const MOST_ASKED = 3;
const MOST_IN_LINE = 3;
const MOST_FRAMES = 400;

export const labelOf = (slider) => slider.querySelector('[data-testid="stWidgetLabel"]')?.textContent.trim();
const sliderAt = (element) => element.closest?.('[data-testid="stSidebar"] [data-testid="stSlider"]');

export class Hand {
  moves = new Map(); // by slider, since the server's last picture
  frames = new Map();
  asking = new Set();
  line = []; // frames that wait for the screen
  turn = 0; // counts the frames wanted, so that a late one never replaces a newer
  courier = new Courier();
  stopped = new AbortController();

  // `show` takes a picture, `inView` gives the places of the charts that can be seen, and `lag` is told whether
  // the picture has fallen behind the hand.
  constructor(show, inView, lag) {
    Object.assign(this, { show, inView, lag });
    const on = (kind, act) => addEventListener(kind, act, { capture: true, passive: true, signal: this.stopped.signal });
    on("pointerdown", (event) => this.press(event));
    on("pointerover", ({ target }) => sliderAt(target) && this.courier.open());
    on("pointermove", (event) => this.held && this.thumb?.follow(event));
    on("keydown", ({ target }) => this.leave(sliderAt(target)));
    for (const kind of ["pointerup", "pointercancel"]) {
      on(kind, () => {
        this.thumb?.tell();
        this.leave(this.held);
        this.held = null;
      });
    }
    this.watcher = new MutationObserver(() => (this.thumb?.catchUp(), this.read()));
    this.watcher.observe(document.body, { subtree: true, attributeFilter: ["aria-valuetext"] });
  }

  stop() {
    this.stopped.abort();
    this.watcher.disconnect();
    this.courier.close();
  }

  press(event) {
    this.thumb?.clear();
    this.held = sliderAt(event.target);
    const known = this.held && this.data.sliders[labelOf(this.held)];
    const onTrack = known && event.button === 0 && event.target.closest("[data-orientation] [data-orientation]");
    const words = (at) => String(known.options?.[at] ?? +at.toPrecision(3));
    const isFree = onTrack && !this.held.querySelector("input").disabled;
    this.thumb = isFree ? new Thumb(this.held, event, words, () => this.read()) : undefined;
  }

  leave(slider) {
    this.left = { slider, at: performance.now() };
  }

  get slider() {
    const lately = performance.now() - this.left?.at < PAUSE && !this.data.refusal;
    return this.held ?? (lately ? this.left.slider : null);
  }

  // The server has drawn the page, perhaps for an earlier move than the one in hand.
  startFrom(data) {
    this.data = data;
    this.page = JSON.parse(data.picture);
    this.frames = new Map();
    this.asking = new Set();
    const inHand = this.slider && this.moves.has(data.sliders[labelOf(this.slider)]?.name);
    this.moves.clear();
    this.shown = undefined;
    if (inHand) this.read();
    else this.follow();
  }

  read() {
    const slider = this.slider;
    const known = slider && this.data.sliders[labelOf(slider)];
    const input = slider?.querySelector("input");
    if (!known || input.disabled) return;
    const position = (this.thumb?.input === input ? this.thumb.position : undefined) ?? input.valueAsNumber;
    const value = known.options ? known.options[position] : position;
    // A value between two steps is shown at the nearer, and stays as it is until the slider leaves that step.
    const unmoved = !known.options && Math.abs(value - known.value) <= input.step / 2 && !this.moves.has(known.name);
    if (value === undefined || unmoved || value === known.value) this.moves.delete(known.name);
    else this.moves.set(known.name, value);
    this.follow();
  }

  follow(refused) {
    const wanted = this.moves.size ? JSON.stringify({ moves: [...this.moves], places: this.inView() }) : "";
    const picture = wanted ? this.frames.get(wanted) : this.page;
    if (picture) return this.put(wanted, picture, ++this.turn);
    this.lagging ??= setTimeout(() => this.lag(true), PAUSE);
    const hasRoom = this.asking.size < (this.busy ? 1 : MOST_ASKED);
    if (hasRoom && wanted !== refused && !this.asking.has(wanted)) this.fetch(wanted, ++this.turn);
  }

  put(wanted, picture, turn) {
    if (turn < this.shownTurn) return;
    this.shownTurn = turn;
    this.lagging = void clearTimeout(this.lagging);
    this.lag(false);
    if (wanted === this.shown) return;
    this.shown = wanted;
    this.line = wanted ? [...this.line.slice(1 - MOST_IN_LINE), picture] : [];
    if (wanted) this.tick ??= requestAnimationFrame(() => this.showNext());
    else this.show(picture, true);
  }

  // Answers come in bunches, and the screen can show one at a time.
  showNext() {
    const picture = this.line.shift();
    this.tick = this.line.length ? requestAnimationFrame(() => this.showNext()) : undefined;
    if (picture && !this.stopped.signal.aborted) this.show(picture, false);
  }

  async fetch(wanted, turn) {
    const { frames, asking, data } = this;
    asking.add(wanted);
    const picture = await this.courier.ask({ ...data.question, ...JSON.parse(wanted) });
    asking.delete(wanted);
    if (frames !== this.frames) return;
    this.busy = !picture;
    if (!picture) {
      setTimeout(() => this.held && !this.stopped.signal.aborted && this.follow(), PAUSE); // letting go draws it anyway
      return this.follow(wanted);
    }
    if (frames.size >= MOST_FRAMES) frames.clear();
    frames.set(wanted, picture);
    this.put(wanted, picture, turn);
    this.follow();
  }
}
