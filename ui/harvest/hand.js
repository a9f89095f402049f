// Follows Streamlit's own sliders, which tell the server nothing until they are let go, and fetches a frame for where
// the hand is. One request is out at a time, so a busy server gives fewer frames and never a backlog.

const KEYS_PAUSE = 500; // ms; a run of key presses counts as one hold
const MOST_FRAMES = 400;

const labelOf = (slider) => slider.querySelector('[data-testid="stWidgetLabel"]')?.textContent.trim();
const sliderAt = (element) => element.closest?.('[data-testid="stSidebar"] [data-testid="stSlider"]');

class Hand {
  moves = new Map(); // by slider, since the server's last picture
  frames = new Map();
  stopped = new AbortController();

  // `show` takes a picture, and `inView` gives the places of the charts that can be seen.
  constructor(show, inView) {
    Object.assign(this, { show, inView });
    const on = (kind, act) => addEventListener(kind, act, { capture: true, passive: true, signal: this.stopped.signal });
    on("pointerdown", ({ target }) => (this.held = sliderAt(target)));
    on("keydown", ({ target }) => (this.keyed = { slider: sliderAt(target), at: performance.now() }));
    for (const kind of ["pointerup", "pointercancel"]) on(kind, () => (this.read(), (this.held = null)));
    this.watcher = new MutationObserver(() => this.read());
    this.watcher.observe(document.body, { subtree: true, attributeFilter: ["aria-valuetext"] });
  }

  stop() {
    this.stopped.abort();
    this.watcher.disconnect();
  }

  get slider() {
    const keyed = performance.now() - this.keyed?.at < KEYS_PAUSE && !this.data.refusal;
    return this.held ?? (keyed ? this.keyed.slider : null);
  }

  // The server has drawn the page, perhaps for an earlier move than the one in hand.
  startFrom(data) {
    this.data = data;
    this.page = JSON.parse(data.picture);
    this.frames = new Map();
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
    const value = known.options ? known.options[input.valueAsNumber] : input.valueAsNumber;
    // A value between two steps is shown at the nearer, and stays as it is until the slider leaves that step.
    const unmoved = !known.options && Math.abs(value - known.value) <= input.step / 2 && !this.moves.has(known.name);
    if (value === undefined || unmoved || value === known.value) this.moves.delete(known.name);
    else this.moves.set(known.name, value);
    this.follow();
  }

  follow() {
    const wanted = this.moves.size ? JSON.stringify({ moves: [...this.moves], places: this.inView() }) : "";
    if (wanted === this.shown) return;
    const picture = wanted ? this.frames.get(wanted) : this.page;
    if (picture) {
      this.shown = this.newest = wanted;
      this.show(picture, !wanted);
    } else if (!this.asking) this.fetch(wanted);
  }

  async fetch(wanted) {
    const { frames, data } = this;
    this.asking = this.newest = wanted;
    const body = JSON.stringify({ ...data.question, ...JSON.parse(wanted) });
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body, signal: this.stopped.signal };
    const picture = await fetch(`${mountedAt()}frames`, request)
      .then((response) => (response.ok ? response.json() : undefined))
      .catch(() => undefined);
    this.asking = undefined;
    if (!picture) return; // the next move asks again, and letting go draws the page in any case
    if (frames.size >= MOST_FRAMES) frames.clear();
    frames.set(wanted, picture);
    if (frames === this.frames && this.newest === wanted) {
      this.shown = wanted;
      this.show(picture, false);
    }
    this.follow();
  }
}
