// What the page has to tell the game, which asks in each frame. `News` in `src/game/host/browser.rs` reads it.

/** @typedef {"notice" | "trouble" | "opened" | "pasted" | "typed" | "formSent" | "covered" | "halted" | "leftFullScreen" | "hidden" | "shown"} Kind */

/** @type {string[]} */
const waiting = [];

/** Has a game that is resting run a frame soon. */
export let wake = () => {};

/** @param {() => void} callback */
export function onNews(callback) {
  wake = () => queueMicrotask(callback);
}

/**
 * @param {Kind} kind
 * @param {string} [text]
 */
export function tell(kind, text) {
  // JSON can carry half of a surrogate pair, and Rust's text cannot.
  waiting.push(JSON.stringify({ kind, text: text?.replace(/\p{Surrogate}/gu, "") }));
  wake();
}

/** @returns {string | undefined} */
export function takeNews() {
  return waiting.shift();
}
