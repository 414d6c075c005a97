// Runs the generator's work in web workers, for `src/background/browser.rs`. A busy worker hears
// no message, so work is cancelled by ending its worker.

import { wake } from "./news.js";

/** @typedef {{worker?: Worker, reports: string[], output?: string}} Errand `worker` goes once it is over. */
/** @typedef {{report: string} | {output: string | undefined}} Answer */

/** @type {Map<number, Errand>} */
const errands = new Map();
/** @type {Worker[]} */
const idle = [];
/** @type {WebAssembly.Module | undefined} */
let game;
let lastId = 0;
/** @type {{name: string, input: string, id: number} | undefined} */
let foreseen;

/** @returns {Worker | undefined} */
function hire() {
  try {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onerror = () => idle.includes(worker) && idle.splice(idle.indexOf(worker), 1);
    if (game) worker.postMessage(game);
    return worker;
  } catch {
    return undefined;
  }
}

/** The first is hired during the download, since a busy page cannot start one. */
export function keepOneReady() {
  const worker = idle.length === 0 && hire();
  if (worker) idle.push(worker);
}

/** @param {WebAssembly.Module} module */
export function prepare(module) {
  game = module;
  for (const worker of idle) worker.postMessage(game);
}

/**
 * Begins work that the game is about to ask for, so that it is done while the game starts.
 * @param {string} name
 * @param {string} input
 */
export function foresee(name, input) {
  foreseen = { name, input, id: start(name, input) };
}

/**
 * @param {string} name
 * @param {string} input
 * @returns {number} what the other functions call it
 */
export function start(name, input) {
  const begun = foreseen;
  foreseen = undefined;
  // The game ends its JSON with a line break.
  if (begun?.name === name && begun.input === input.trimEnd()) return begun.id;
  if (begun) end(begun.id);
  const worker = idle.pop() ?? hire();
  /** @type {Errand} */
  const errand = { worker, reports: [] };
  errands.set(++lastId, errand);
  if (!worker) return lastId;
  worker.onmessage = (/** @type {MessageEvent<Answer>} */ { data }) => {
    if ("report" in data) return errand.reports.push(data.report);
    Object.assign(errand, { worker: undefined, output: data.output });
    wake();
    idle.push(worker);
  };
  worker.onerror = (event) => {
    event.preventDefault();
    errand.worker = undefined;
    wake();
    worker.terminate();
  };
  worker.postMessage({ name, input });
  return lastId;
}

/** @type {(id: number) => boolean} */
export const isOver = (id) => !errands.get(id)?.worker;

/** @type {(id: number) => string | undefined} */
export const output = (id) => errands.get(id)?.output;

/** @type {(id: number) => string[]} */
export const takeReports = (id) => errands.get(id)?.reports.splice(0) ?? [];

/** @param {number} id */
export function end(id) {
  const worker = errands.get(id)?.worker;
  errands.delete(id);
  if (!worker) return;
  worker.onmessage = null;
  worker.terminate();
  keepOneReady();
}
