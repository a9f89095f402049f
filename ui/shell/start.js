// Runs before Streamlit's own scripts.

// One press of Back undoes one action. Streamlit adds an entry to the history for a new page, and another when the
// scenario is written into its address; the second takes the place of the first.
(() => {
  let acted = false;
  for (const kind of ["pointerup", "click", "keydown", "input", "change", "drop"]) {
    addEventListener(kind, () => (acted = true), { capture: true, passive: true });
  }
  const push = history.pushState.bind(history);
  history.pushState = (state, title, address) => {
    const samePage = new URL(address, location).pathname === location.pathname;
    if (!acted || (samePage && !location.search)) return history.replaceState(state, title, address);
    acted = false;
    push(state, title, address);
  };
})();
