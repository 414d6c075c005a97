// The canvas, the clipboard, the text box and the file picker, for `src/game/host/browser.rs`.

import * as files from "./files.js";
import { tell } from "./news.js";
import { fetchMusic } from "./sound.js";

export { takeNews } from "./news.js";
export { takeMusic, wantMusic } from "./sound.js";

/** As in `src/storage/mod.rs`. */
const MOST_BYTES = 256 << 20;

/** In the device's pixels. */
let screen = { width: 1, height: 1 };
let pixelSize = 1;
let pickings = 0;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no #${id}`);
}

const canvas = () => element("game", HTMLCanvasElement);
/** Whether the keys and the clipboard are for a part of the page. */
const isCovered = () =>
  element("box", HTMLDialogElement).open || !element("form", HTMLElement).hidden || !element("reload", HTMLButtonElement).hidden;

/** @returns {Promise<void>} once the screen's size is known */
export function watchScreen() {
  return new Promise((resolve) => {
    const watcher = new ResizeObserver(([entry]) => {
      const [width, height] = [entry.contentRect.width, entry.contentRect.height].map((side) => side * devicePixelRatio);
      // A browser that emulates a phone gives the real screen's pixels here, and the game's window library believes it.
      if (Math.abs(entry.devicePixelContentBoxSize?.[0].inlineSize - width) > 2) {
        Reflect.deleteProperty(ResizeObserverEntry.prototype, "devicePixelContentBoxSize");
      }
      const exact = entry.devicePixelContentBoxSize?.[0];
      screen = { width: exact?.inlineSize ?? Math.round(width), height: exact?.blockSize ?? Math.round(height) };
      fitCanvas();
      resolve();
    });
    watcher.observe(element("screen", HTMLDivElement));
  });
}

/** @returns {Promise<void>} if the player chooses to go on without the browser's storage */
export function offerToGoOn() {
  element("slow", HTMLDivElement).hidden = false;
  return new Promise((resolve) => (element("unsaved", HTMLButtonElement).onclick = () => resolve()));
}

export function listen() {
  canvas().addEventListener("webglcontextlost", () => {
    tell("halted");
    fail("The browser took the graphics away from the game. What you had done is saved. Reload to go on.");
  });
  document.addEventListener("visibilitychange", () => {
    tell(document.hidden ? "hidden" : "shown", String(Date.now()));
    if (document.hidden) tell("covered");
  });
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || tell("leftFullScreen"));
  addEventListener("keydown", keepForBrowser, { capture: true });
  addEventListener("paste", (event) => {
    if (!isCovered()) tell("pasted", event.clipboardData?.getData("text/plain") ?? "");
  });
  // A link that differs only after the `#` does not load the page again by itself.
  addEventListener("hashchange", () => linkedCave() && location.reload());
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    open([...(event.dataTransfer?.files ?? [])]);
  });
}

/**
 * The game would swallow every key.
 * @param {KeyboardEvent} event
 */
function keepForBrowser(event) {
  const isChord = (event.ctrlKey || event.metaKey) && !/^[szy]$/i.test(event.key) && event.key.length === 1;
  if (isChord || event.key === "F12" || isCovered()) event.stopPropagation();
}

/** @param {string} name the game's own name for what it shows */
export function showPage(name) {
  canvas().dataset.page = name;
  element("licences", HTMLAnchorElement).hidden = name !== "Title" && name !== "Study";
  if (name !== "Loading" && element("reload", HTMLButtonElement).hidden) {
    element("cover", HTMLDivElement).hidden = true;
  }
  if (name === "Flight(Flying)") fetchMusic();
  if (name !== "Study" && !element("form", HTMLElement).hidden) coverWithForm(false);
}

/** @param {boolean} isOn */
export function coverWithForm(isOn) {
  Object.assign(element("form", HTMLElement), { hidden: !isOn, inert: false, scrollTop: 0 });
  canvas().inert = isOn;
  if (!isOn) canvas().focus();
}

/** @returns {boolean} whether the main pointer is a finger, as on a phone */
export function isWorkedByFinger() {
  return matchMedia("(pointer: coarse)").matches;
}

/** @returns {Float32Array} */
export function screenSize() {
  return new Float32Array([screen.width, screen.height]);
}

/** @param {number} size the side of one of the canvas's pixels, in the device's */
export function setPixelSize(size) {
  if (size === pixelSize) return;
  pixelSize = size;
  fitCanvas();
}

function fitCanvas() {
  const side = (/** @type {number} */ pixels) =>
    pixelSize === 1 ? "100%" : `${Math.ceil(pixels / pixelSize) / devicePixelRatio}px`;
  canvas().style.setProperty("--width", side(screen.width));
  canvas().style.setProperty("--height", side(screen.height));
  canvas().style.setProperty("--pixel", String(pixelSize));
}

/** @param {boolean} isOn */
export async function setFullScreen(isOn) {
  try {
    if (isOn) await document.documentElement.requestFullscreen();
    else if (document.fullscreenElement) await document.exitFullscreen();
  } catch {
    tell("leftFullScreen");
  }
}

/**
 * @param {string} label
 * @param {string} text
 * @returns {Promise<string | undefined>} what was typed, unless it was cancelled
 */
function showBox(label, text) {
  const [box, input] = [element("box", HTMLDialogElement), element("text", HTMLInputElement)];
  element("label", HTMLSpanElement).textContent = label;
  input.value = text;
  box.returnValue = "";
  box.showModal();
  input.select();
  return new Promise((resolve) => {
    box.onclose = () => {
      canvas().focus();
      resolve(box.returnValue ? input.value : undefined);
    };
  });
}

/**
 * @param {string} label
 * @param {string} text
 */
export async function askText(label, text) {
  const typed = await showBox(label, text);
  if (typed !== undefined) tell("typed", typed);
}

/**
 * A frame, or a page that is not served by HTTPS, may be refused the clipboard.
 * @param {string} text
 */
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    tell("notice", text.length < 200 ? `Copied ${text}` : `Copied ${text.length} characters`);
  } catch {
    showBox("Copy this", text);
  }
}

/** Takes a link's level out of the address, so that a reload does not go back to it. */
export function forgetLevel() {
  const address = new URL(location.href);
  if (!address.searchParams.has("level") && !linkedCave()) return;
  address.searchParams.delete("level");
  address.hash = "";
  history.replaceState(history.state, "", address);
}

/** In a frame, as on itch.io, the game's own address is not one that a friend can open. */
export const isFramed = () => window.top !== window;

/** @param {string} code */
export function copyLink(code) {
  const link = new URL(location.pathname, location.origin);
  link.searchParams.set("level", code);
  copy(link.href);
}

/**
 * The cave goes after the `#`, which a browser never sends to the server.
 * @param {string} text
 */
export function copyCaveLink(text) {
  copy(`${location.origin}${location.pathname}#${text}`);
}

/** @returns {string | undefined} the text of the cave in the address */
export function linkedCave() {
  return location.hash.startsWith("#CAVE") ? location.hash.slice(1) : undefined;
}

export async function paste() {
  let text;
  try {
    text = await navigator.clipboard.readText();
  } catch {
    text = await showBox("Paste here", "");
  }
  if (text !== undefined) tell("pasted", text);
}

export function pickFiles() {
  // On iOS, an input that is not in the document often reports no choice.
  const input = element("picker", HTMLInputElement);
  input.value = "";
  input.onchange = () => open([...(input.files ?? [])]);
  input.click();
}

/** @param {File[]} picked */
async function open(picked) {
  const folder = `/opened/${++pickings}`;
  /** @type {string[]} */
  const paths = [];
  for (const file of picked) {
    try {
      if (file.size > MOST_BYTES) throw new Error(`it is larger than the limit of ${MOST_BYTES >> 20} MB`);
      files.hold(`${folder}/${file.name}`, new Uint8Array(await file.arrayBuffer()));
      paths.push(`${folder}/${file.name}`);
    } catch (error) {
      tell("trouble", `${file.name}: cannot be read: ${error instanceof Error ? error.message : error}`);
    }
  }
  if (paths.length > 0) tell("opened", paths.length === 1 ? paths[0] : folder);
  canvas().focus();
}
