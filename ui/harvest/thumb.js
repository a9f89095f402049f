// Moves the thumb of Streamlit's slider for it, and tells the slider where the hand is when it rests or lets go.
// The slider writes a new style rule for each position, which alone leaves a slow computer no time for the charts.

const BETWEEN_MOVES = 30; // ms, on average
const RESTING = 150;
const LONGEST_WAIT = 300; // for a slider that rounds the hand's position to where it already was

export class Thumb {
  due = 0;

  // `words` gives the text for a position, and `moved` is called when `position` has changed.
  constructor(slider, pressed, words, moved) {
    Object.assign(this, { pressed, words, moved, input: slider.querySelector("input") });
    this.label = slider.querySelector('[data-testid="stSliderThumbValue"]');
    this.thumb = this.label.parentElement;
  }

  follow(event) {
    if (event.target === window || event.pointerId !== this.pressed.pointerId) return;
    event.stopPropagation();
    // Not at the press, which moves the slider if it is beside the thumb.
    this.start ??= { at: this.input.valueAsNumber, width: this.thumb.parentElement.getBoundingClientRect().width };
    this.latest = event;
    this.tick ??= requestAnimationFrame((now) => this.drawWhenDue(now));
    clearTimeout(this.resting);
    this.resting = setTimeout(() => this.tell(), RESTING);
  }

  drawWhenDue(now) {
    const isDue = now >= this.due;
    this.tick = isDue ? undefined : requestAnimationFrame((later) => this.drawWhenDue(later));
    if (isDue && this.draw()) this.due = Math.max(this.due + BETWEEN_MOVES, now);
  }

  draw() {
    if (!this.latest) return false;
    const { input, start, label, thumb } = this;
    const [low, high, step] = [input.min, input.max, input.step].map(Number);
    const reached = start.at + ((this.latest.clientX - this.pressed.clientX) / start.width) * (high - low);
    const steps = Math.min(Math.max(Math.round((reached - low) / step), 0), Math.floor((high - low) / step + 1e-9));
    const position = Number((low + steps * step).toPrecision(12));
    if (position === (this.position ?? input.valueAsNumber)) return false;
    this.clear();
    if (position !== input.valueAsNumber) {
      const share = (100 * (position - low)) / (high - low);
      this.text = document.createTreeWalker(label, NodeFilter.SHOW_TEXT).nextNode();
      this.text.nodeValue = this.words(position);
      thumb.style.marginLeft = `${share - parseFloat(thumb.style.left)}%`;
      this.track.style.background = `linear-gradient(to right, ${this.ink} ${share}%, rgb(128 128 128 / 22%) ${share}%)`;
      this.position = position;
    }
    this.moved();
    return true;
  }

  get track() {
    return this.thumb.parentElement.firstElementChild;
  }

  get ink() {
    return (this.colour ??= getComputedStyle(this.thumb).backgroundColor);
  }

  // Leaves the slider as Streamlit drew it.
  clear() {
    if (this.text) this.text.nodeValue = this.input.getAttribute("aria-valuetext");
    this.thumb.style.marginLeft = this.track.style.background = "";
    this.text = this.position = undefined;
  }

  // Streamlit has drawn the slider again, perhaps for an earlier position than the hand's.
  catchUp() {
    this.clear();
    this.draw();
  }

  tell() {
    clearTimeout(this.resting);
    this.draw();
    if (this.latest) dispatchEvent(new PointerEvent("pointermove", this.latest));
    this.latest = undefined;
    this.resting = setTimeout(() => this.position !== undefined && (this.clear(), this.moved()), LONGEST_WAIT);
  }
}
