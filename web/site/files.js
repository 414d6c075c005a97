// The game's files, for `src/storage/browser.rs`. The game cannot wait for a read, so all are held in
// memory. Each change is copied to IndexedDB, and other tabs are told of it.

import { tell } from "./news.js";

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */
/** @typedef {(stored: Bytes | undefined) => Bytes | undefined} Change */

const NAME = "rescue-elite";
const STORE = "files";
/** Milliseconds after which a database that has not opened is taken to be in trouble. */
const PATIENCE = 5000;
const ADVICE = "You can play on, and download a backup under Your play data.";
/** Milliseconds. An editor claims its autosave at least this long before it first writes it. */
const CLAIMS_EVERY = 1000;
/** Milliseconds. Without locks, a tab that has not answered for this long is taken to be closed. */
const CLAIM_LASTS = 15_000;
/** A browser may refuse a tab's history more than 2 MB, or more than a few changes a second. */
const [HISTORY_BYTES, HISTORY_DELAY] = [1_500_000, 300];

/** @type {Map<string, {bytes: Bytes, revision: number}>} */
const held = new Map();
/** The paths whose last change is not in the database. @type {Set<string>} */
const unsaved = new Set();
/** The files that this tab is using, each with what ends its claim. @type {Map<string, () => void>} */
const ownClaims = new Map();
/** The files that any tab was using when that was last asked. @type {(string | undefined)[]} */
let claims = [];
/** When another tab last said that it uses each file. @type {Map<string, number>} */
const heardClaims = new Map();
/** @type {BroadcastChannel | undefined} */
let claimants;
let revisions = 0;
let openTransactions = 0;
/** It stays undefined if it could not be read at the start, so nothing unread is overwritten. @type {IDBDatabase | undefined} */
let database;
/** @type {Promise<void> | undefined} */
let reopening;
/** @type {BroadcastChannel | undefined} */
let tabs;
let historyTimer = 0;
let hasAskedToPersist = false;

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

const patienceLost = () => new Promise((resolve) => setTimeout(resolve, PATIENCE));

/**
 * @param {Promise<unknown>} givingUp
 * @returns {Promise<IDBDatabase>}
 */
function connect(givingUp) {
  const opening = indexedDB.open(NAME, 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  return Promise.race([answerTo(opening), givingUp.then(() => Promise.reject(new Error("it did not open")))]);
}

/** iOS closes the connections of tabs in the background. If this fails, so does the next use. */
function reconnect() {
  const reopen = async () => {
    database?.close();
    database = await connect(patienceLost());
  };
  return (reopening ??= reopen()
    .catch(() => {})
    .then(() => void (reopening = undefined)));
}

/**
 * Going on without the database would take a returning participant for a new one, so only the player may choose that.
 * @param {() => Promise<void>} offerToGoOn is called if it is slow, and settles if the player will not wait
 */
export async function load(offerToGoOn) {
  let isWaiting = true;
  try {
    const givingUp = patienceLost().then(() => (isWaiting ? offerToGoOn() : undefined));
    const opened = await connect(givingUp).finally(() => (isWaiting = false));
    const store = opened.transaction(STORE).objectStore(STORE);
    const [paths, contents] = await Promise.all([answerTo(store.getAllKeys()), answerTo(store.getAll())]);
    paths.forEach((path, index) => hold(String(path), contents[index]));
    database = opened;
    claimants = Object.assign(new BroadcastChannel(`${NAME}-claims`), { onmessage: hearClaimant });
    tabs = new BroadcastChannel(NAME);
    tabs.onmessage = ({ data: path }) => refresh(path).catch(() => reconnect().then(() => refresh(path)));
  } catch {
    tell("trouble", `This browser does not let the game save, so all is lost when the tab closes. ${ADVICE}`);
  }
  for (const [path, bytes] of history.state?.unsaved ?? []) {
    hold(path, bytes);
    unsaved.add(path);
    save(path);
  }
  under("/opened").forEach(moveToLevels);
  await noteClaims();
  setInterval(noteClaims, CLAIMS_EVERY);
  // By `pagehide`, Chromium has already fixed the state that a reload will get. iOS fires only `pagehide`.
  for (const leaving of ["beforeunload", "pagehide"]) addEventListener(leaving, () => historyTimer && keepInHistory());
}

/** @param {string} path a level that was saved outside /levels, where no list shows it */
function moveToLevels(path) {
  const [, stem, ending] = path.match(/([^/]*?)(\.\w+)?$/) ?? [];
  const named = (/** @type {number} */ number) => `/levels/${stem}${number > 1 ? `-${number}` : ""}${ending ?? ".json"}`;
  let number = 1;
  while (held.has(named(number))) number++;
  const [bytes, transaction] = [read(path), database?.transaction(STORE, "readwrite")];
  transaction?.objectStore(STORE).put(bytes, named(number));
  transaction?.objectStore(STORE).delete(path);
  hold(named(number), bytes);
  hold(path, undefined);
}

/** @param {string} path a file that another tab has changed */
async function refresh(path) {
  const [before, store] = [revision(path), database?.transaction(STORE).objectStore(STORE)];
  const bytes = store && (await answerTo(store.get(path)));
  if (!unsaved.has(path) && revision(path) === before) hold(path, bytes);
}

/**
 * A tab's history outlives a reload even where storage is refused, so a participant stays the same
 * participant. The smallest files go first, since their ID and progress are among those.
 */
function keepInHistory() {
  historyTimer = 0;
  const size = (/** @type {string} */ path) => read(path)?.length ?? 0;
  let total = 0;
  const kept = [...unsaved].sort((a, b) => size(a) - size(b)).filter((path) => (total += size(path)) <= HISTORY_BYTES);
  try {
    history.replaceState({ unsaved: kept.map((path) => [path, read(path)]) }, "");
  } catch {
    // The player has already been told that nothing is saved.
  }
}

/**
 * @param {string} path
 * @param {boolean} isSaved
 */
function mark(path, isSaved) {
  if (isSaved ? unsaved.delete(path) : unsaved.add(path)) historyTimer ||= window.setTimeout(keepInHistory, HISTORY_DELAY);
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
 * @param {Change} [change] makes the new contents from the database's, in place of copying ours. It can be called once
 * @param {boolean} [isRetry] whether the database has just been opened again for this
 */
function save(path, change, isRetry) {
  if (!database) return mark(path, false);
  if (reopening) return void reopening.then(() => save(path, change, true));
  let hasFailed = false;
  const refused = (/** @type {unknown} */ error) => {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    if (hasFailed) return;
    hasFailed = true;
    if (!isFull && !isRetry) return void reconnect().then(() => save(path, change, true));
    if (unsaved.size === 0) {
      tell("trouble", `Not saved: this browser's storage ${isFull ? "is full" : "refused it"}. ${ADVICE}`);
    }
    mark(path, false);
  };
  try {
    const transaction = database.transaction(STORE, "readwrite");
    const isMerged = change !== undefined;
    const [store, ours] = [transaction.objectStore(STORE), read(path)];
    if (change && !unsaved.has(path)) {
      const stored = store.get(path);
      stored.onsuccess = () => {
        const bytes = change?.(stored.result);
        change = undefined;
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
    openTransactions += 1;
    transaction.onabort = () => {
      openTransactions -= 1;
      refused(transaction.error);
    };
    transaction.oncomplete = () => {
      openTransactions -= 1;
      mark(path, true);
      tabs?.postMessage(path);
      // What was stored may have another tab's changes, which this one has not heard of.
      if (isMerged) refresh(path).catch(() => {});
      askToPersist();
      // There may be room again. A failure ends the chain.
      const [next] = unsaved;
      if (next) save(next);
    };
  } catch (error) {
    refused(error);
  }
}

/**
 * A page that is not served by HTTPS has no locks, and one that is refused storage may not ask. There the tabs ask one
 * another. Even a hidden tab answers a message.
 */
async function noteClaims() {
  const locks = await navigator.locks?.query().catch(() => {});
  if (locks) claims = locks.held?.map((lock) => lock.name) ?? [];
  else claimants?.postMessage({ asks: true });
}

/** @param {MessageEvent<{asks?: boolean, paths?: string[]}>} message */
function hearClaimant({ data }) {
  if (data.asks && ownClaims.size > 0) claimants?.postMessage({ paths: [...ownClaims.keys()] });
  for (const path of data.paths ?? []) heardClaims.set(path, Date.now());
}

/** @param {string} path */
export function claim(path) {
  const released = new Promise((resolve) => ownClaims.set(path, () => resolve(undefined)));
  navigator.locks?.request(path, () => released).catch(() => {});
}

/** @param {string} path */
export function release(path) {
  ownClaims.get(path)?.();
  ownClaims.delete(path);
}

/** @param {string} path */
export function isClaimed(path) {
  return ownClaims.has(path) || claims.includes(path) || Date.now() < (heardClaims.get(path) ?? 0) + CLAIM_LASTS;
}

/** Firefox asks the player, so this waits until there is something to lose. */
function askToPersist() {
  if (hasAskedToPersist || ["/best", "/levels", "/studies"].every((folder) => under(folder).length === 0)) return;
  hasAskedToPersist = true;
  navigator.storage?.persist?.().catch(() => {});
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

/** Whether a change is still on its way to the database. */
export const isBusy = () => openTransactions > 0 || reopening !== undefined;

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
