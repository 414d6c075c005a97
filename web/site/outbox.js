// Talks to `rescue-elite serve`. A participant's files stay in the browser, and each is sent until the
// server says that it is on disk. The server counts a repeat once, so a reload simply sends all again.

import * as files from "./files.js";

/** Milliseconds. */
const [LOOK_EVERY, LONGEST_WAIT, PATIENCE] = [250, 15_000, 130_000];
/** The refusals that sending again cannot mend. A 401 can pass, as when a server was started on the wrong folder. */
const FINAL = [400, 403, 413];
/** Holds a secret from the press of "I agree" until the game has the participant. */
const PENDING = "/secrets/pending";

/** @typedef {{participant: string, slot: number}} Ticket */

/** @type {(participant: string) => string} */
const secretPath = (participant) => `/secrets/${participant}`;

/**
 * @param {string} method
 * @param {string} address
 * @param {string} secret
 * @param {BodyInit} [body]
 */
function call(method, address, secret, body) {
  const headers = { Authorization: `Bearer ${secret}` };
  return fetch(`api/${address}`, { method, headers, body, signal: AbortSignal.timeout(PATIENCE) });
}

/** @param {Response} response */
async function accepted(response) {
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @type {(visitor: string) => string} */
const pendingPath = (visitor) => PENDING + encodeURIComponent(visitor);

/** Settles once no enrolment is on its way to the server. @type {Promise<unknown>} */
let enrolling = Promise.resolve();

/**
 * Asking again, after an answer that was lost, gives the same ticket.
 * @param {string} visitor
 * @param {Record<string, string>} parameters
 * @returns {Promise<Ticket>}
 */
export async function enrol(visitor, parameters) {
  const bytes = [...crypto.getRandomValues(new Uint8Array(16))];
  const secret = files.readText(pendingPath(visitor)) || bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("");
  files.writeText(pendingPath(visitor), secret);
  const asking = call("PUT", "participant", secret, JSON.stringify(parameters)).then(accepted);
  enrolling = asking.catch(() => {});
  const ticket = await asking;
  files.writeText(secretPath(ticket.participant), secret);
  return ticket;
}

/** The game has the participant now. @param {string} visitor */
export function confirmEnrolment(visitor) {
  files.remove(pendingPath(visitor));
}

/**
 * Deletes what the server has stored, if "I agree" was pressed and its answer never reached the game.
 * @param {string} visitor
 */
export async function cancelEnrolment(visitor) {
  await enrolling;
  const secret = files.readText(pendingPath(visitor));
  if (!secret) return;
  await accepted(await call("DELETE", "participant", secret));
  for (const path of files.under("/secrets")) {
    if (files.readText(path) === secret) files.remove(path);
  }
}

export class Outbox {
  /** The revision of each file that the server has confirmed. @type {Map<string, number | undefined>} */
  #confirmed = new Map();
  /** The revision of each file that it will never take. @type {Map<string, number | undefined>} */
  #refused = new Map();
  /** The journals of flights that may never end, since their tab was closed or hidden. @type {Set<string>} */
  #journals = new Set();
  #failures = 0;
  #isOpen = true;
  #wake = () => {};
  #participant;
  #withdrawn;
  /** From the receipt for the record that says that the participant has finished. @type {string | null} */
  completionUrl = null;

  /**
   * @param {string} participant
   * @param {() => void} changed is called after each round of sending
   * @param {() => void} withdrawn is called if the server says that they have withdrawn elsewhere
   */
  constructor(participant, changed, withdrawn) {
    this.#withdrawn = withdrawn;
    this.#participant = participant;
    this.#noteJournals();
    document.addEventListener("visibilitychange", () => this.#noteJournals());
    addEventListener("online", () => this.#wake());
    this.#run(changed);
  }

  /** @returns {"sent" | "sending" | "unsent" | "refused"} */
  get state() {
    const waiting = this.#unconfirmed();
    if (waiting.length === 0) return "sent";
    if (waiting.every((path) => this.#refused.get(path) === files.revision(path))) return "refused";
    return this.#failures > 0 ? "unsent" : "sending";
  }

  async withdraw() {
    await accepted(await call("DELETE", "participant", this.#secret()));
    this.#close();
  }

  #close() {
    this.#isOpen = false;
    files.remove(secretPath(this.#participant));
  }

  #secret() {
    return files.readText(secretPath(this.#participant));
  }

  #paths() {
    return files.under(`/studies/${this.#participant}`);
  }

  #noteJournals() {
    this.#journals = new Set(this.#paths().filter((path) => path.endsWith(".jsonl")));
    this.#wake();
  }

  /** Attempts are named for their times, so `answers.json` comes last. */
  #unconfirmed() {
    const isDue = (/** @type {string} */ path) => path.endsWith(".json") || this.#journals.has(path);
    return this.#paths()
      .filter((path) => isDue(path) && this.#confirmed.get(path) !== files.revision(path))
      .sort();
  }

  /** @param {string} path */
  async #send(path) {
    const [revision, bytes] = [files.revision(path), files.read(path)];
    if (!bytes || this.#refused.get(path) === revision) return;
    const response = await call("POST", path.endsWith(".jsonl") ? "journal" : "log", this.#secret(), bytes);
    if (this.#isOpen && response.headers.get("WWW-Authenticate")?.includes("withdrawn")) {
      this.#close();
      this.#withdrawn();
    }
    if (FINAL.includes(response.status)) {
      this.#refused.set(path, revision);
      return;
    }
    this.completionUrl = (await accepted(response)).completion_url ?? this.completionUrl;
    this.#confirmed.set(path, revision);
    this.#journals.delete(path);
  }

  /** @param {() => void} changed */
  async #run(changed) {
    while (this.#isOpen) {
      try {
        for (const path of this.#unconfirmed()) await this.#send(path);
        this.#failures = 0;
      } catch {
        this.#failures += 1;
      }
      changed();
      // Chance keeps the clients of a restarted server from all coming back at once.
      const wait = Math.min(LOOK_EVERY * 2 ** this.#failures, LONGEST_WAIT) * (1 + Math.random() / 2);
      await new Promise((resolve) => setTimeout((this.#wake = () => resolve(undefined)), wait));
    }
  }
}
