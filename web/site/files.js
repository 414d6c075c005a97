// The game's files, for `src/storage/browser.rs`. The game cannot wait for a read, so all are held in
// memory. Each change is copied to IndexedDB, and other tabs are told of it.

import { tell } from "./news.js";

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */
/** @typedef {(stored: Bytes | undefined) => Bytes | undefined} Change */

const NAME = "rescue-elite";
const STORE = "files";
/** Milliseconds after which a database that has not opened is done without. */
const PATIENCE = 5000;
const ADVICE = "You can play on, and Settings can download your logs.";

/** @type {Map<string, {bytes: Bytes, revision: number}>} */
const held = new Map();
/** The paths whose last change the database refused. @type {Set<string>} */
const unsaved = new Set();
let revisions = 0;
/** @type {IDBDatabase | undefined} */
let database;
/** @type {BroadcastChannel | undefined} */
let tabs;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function answerTo(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export async function load() {
  try {
    const opening = indexedDB.open(NAME, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    /** @type {Promise<never>} */
    const late = new Promise((_, reject) => setTimeout(reject, PATIENCE));
    const opened = await Promise.race([answerTo(opening), late]);
    const store = opened.transaction(STORE).objectStore(STORE);
    const [paths, contents] = await Promise.all([answerTo(store.getAllKeys()), answerTo(store.getAll())]);
    paths.forEach((path, index) => hold(String(path), contents[index]));
    database = opened;
    tabs = new BroadcastChannel(NAME);
    tabs.onmessage = async ({ data: path }) => {
      const before = revision(path);
      const bytes = await answerTo(opened.transaction(STORE).objectStore(STORE).get(path));
      if (!unsaved.has(path) && revision(path) === before) hold(path, bytes);
    };
  } catch {
    tell("trouble", `This browser does not let the game save, so all is lost when the tab closes. ${ADVICE}`);
  }
}

/**
 * Changes a file in this tab's memory alone.
 * @param {string} path
 * @param {Bytes | undefined} bytes
 */
export function hold(path, bytes) {
  if (bytes) held.set(path, { bytes, revision: ++revisions });
  else held.delete(path);
}

/**
 * @param {string} path
 * @param {Change} [change] makes the new contents from the database's, in place of copying ours
 */
function save(path, change) {
  if (!database) return;
  const refused = (/** @type {unknown} */ error) => {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    if (unsaved.size === 0) {
      tell("trouble", `Not saved: this browser's storage ${isFull ? "is full" : "refused it"}. ${ADVICE}`);
    }
    unsaved.add(path);
  };
  try {
    const transaction = database.transaction(STORE, "readwrite");
    const [store, ours] = [transaction.objectStore(STORE), read(path)];
    if (change && !unsaved.has(path)) {
      const stored = store.get(path);
      stored.onsuccess = () => {
        const bytes = change(stored.result);
        try {
          if (bytes) store.put(bytes, path);
        } catch (error) {
          refused(error);
          transaction.abort();
        }
      };
    } else if (ours) {
      store.put(ours, path);
    } else {
      store.delete(path);
    }
    transaction.onabort = () => refused(transaction.error);
    transaction.oncomplete = () => {
      unsaved.delete(path);
      tabs?.postMessage(path);
      // There may be room again. A failure ends the chain.
      const [next] = unsaved;
      if (next) save(next);
    };
  } catch (error) {
    refused(error);
  }
}

/** @type {(path: string) => Bytes | undefined} */
export const read = (path) => held.get(path)?.bytes;

/** @type {(path: string) => number | undefined} */
export const revision = (path) => held.get(path)?.revision;

/**
 * @param {string} folder
 * @returns {string[]} the paths of its files, and of those in its folders
 */
export function under(folder) {
  const start = folder.replace(/\/?$/, "/");
  return [...held.keys()].filter((path) => path.startsWith(start));
}

/**
 * @param {string} path
 * @param {Bytes} bytes
 * @param {Change} [change]
 */
export function write(path, bytes, change) {
  hold(path, bytes);
  save(path, change);
}

export { write as update };

/** Empty if there is no such file. @type {(path: string) => string} */
export const readText = (path) => new TextDecoder().decode(read(path));

/** @type {(path: string, text: string) => void} */
export const writeText = (path, text) => write(path, new TextEncoder().encode(text));

/** Whether the files will outlive the tab. */
export const isSaving = () => database !== undefined && unsaved.size === 0;

/** @param {string} path */
export function remove(path) {
  if (held.delete(path)) save(path);
}

/**
 * @param {string} name
 * @param {Bytes} bytes
 */
export function download(name, bytes) {
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
