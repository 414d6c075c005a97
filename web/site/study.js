// A participant's pages. `src/game/ui/forms.rs` says which is due, and hears what they press.

import * as files from "./files.js";
import { button, field, make, paragraph, row } from "./forms.js";
import { LoadedStudy, studyFiles } from "./game.js";
import { tell } from "./news.js";
import { Outbox, enrol } from "./outbox.js";
import { coverWithForm, element } from "./page.js";

/**
 * @typedef {{kind: "consent", text: string}} Consent
 * @typedef {{kind: "questions", questions: import("./forms.js").Question[], longest_answer: number}} Questions
 * @typedef {{kind: "level", practice: boolean, position: number, of: number, seconds: number | null,
 *   attempts: number | null, can_give_up: boolean}} Level
 * @typedef {{kind: "finished", closing: string, completion_url: string | null}} Finished
 * @typedef {{title: string, language: string | null, words: Record<string, string>, participant: string | null,
 *   can_stop: boolean} & (Consent | Questions | Level | Finished)} Form
 */

/** Whether `rescue-elite serve` sent this page. */
let isServed = false;
/** Those of the link's that the study names. @type {Record<string, string>} */
let parameters = {};
/** Tells apart people who follow their own links in one browser. */
let visitor = "";
/** @type {Form} */
let form;
/** @type {Outbox | undefined} */
let outbox;
let onSending = () => {};
let hasLeft = false;

/** @param {string | URL} address */
async function fetched(address) {
  const response = await fetch(address, { cache: "no-cache" });
  if (!response.ok) throw new Error(`${address}: the server answered ${response.status}`);
  return response;
}

/** @param {string} name */
async function readStatic(name) {
  const address = new URL(name, location.href);
  if (address.origin !== location.origin) throw new Error(`${name} is not on this site`);
  const hold = async (/** @type {string} */ path, /** @type {URL} */ from) =>
    files.hold(path, new Uint8Array(await (await fetched(from)).arrayBuffer()));
  const path = `/site/${address.pathname.split("/").at(-1)}`;
  await hold(path, address);
  const beside = (/** @type {string} */ level) => new URL(`./${level.split("/").map(encodeURIComponent).join("/")}`, address);
  await Promise.all(studyFiles(path).map((level) => hold(`/site/${level}`, beside(level))));
  return LoadedStudy.read(path);
}

/** @returns {Promise<(() => void) | undefined>} what starts the game, if this page is a study's */
export async function open() {
  const link = new URLSearchParams(location.search);
  const name = link.get("study");
  isServed = document.querySelector("meta[name=study-server]") !== null;
  let study;
  if (isServed) study = LoadedStudy.receive(await (await fetched("api/study")).text());
  else if (name) study = await readStatic(name);
  else return undefined;
  const names = study.parameters();
  parameters = Object.fromEntries([...link].filter(([name]) => names.includes(name)));
  visitor = parameters[names[0]] ? ` ${parameters[names[0]]}` : "";
  return () => study.play(visitor);
}

/** @type {(key: string, n?: number, total?: number) => string} */
const word = (key, n, total) => form.words[key].replaceAll("{n}", String(n)).replaceAll("{total}", String(total));

/** @type {(action: string, more?: object) => void} */
const send = (action, more) => tell("formSent", JSON.stringify({ action, ...more }));

/**
 * Sends what ends this page. Nothing more can be pressed until the next has come.
 * @param {string} action
 * @param {object} [more]
 */
function leaveBy(action, more) {
  element("form", HTMLElement).inert = true;
  send(action, more);
}

/**
 * @param {string} title
 * @param {HTMLElement[]} parts
 */
function show(title, ...parts) {
  const heading = make("h1", { dir: "auto", tabIndex: -1 }, title);
  const page = make("article", { lang: form.language ?? "", dir: "auto" }, heading, ...parts);
  present(page);
  return page;
}

/** @param {HTMLElement} page */
function present(page) {
  element("form", HTMLElement).replaceChildren(page);
  coverWithForm(true);
  page.querySelector("h1")?.focus();
}

/**
 * A button for something that the server may fail to do, and the line that then says so.
 * @param {string} text
 * @param {() => Promise<void>} act
 */
function serverButton(text, act) {
  const trouble = make("p", { role: "alert", className: "trouble" });
  const pressed = button(text, async () => {
    pressed.disabled = true;
    trouble.textContent = "";
    await act().catch((error) => (trouble.textContent = `${word("unreachable")} (${error.message.trim()})`));
    pressed.disabled = false;
  });
  return { pressed, trouble };
}

/**
 * Asks once more. Going back finds the page as it was left, with its answers.
 * @param {"stop" | "withdraw"} key
 * @param {() => Promise<void>} act
 */
function secondThought(key, act) {
  const ask = () => {
    const before = /** @type {HTMLElement} */ (element("form", HTMLElement).firstElementChild);
    const { pressed, trouble } = serverButton(word(key), act);
    show(word(key), paragraph(word(`${key}_warning`)), row(pressed, button(word("cancel"), () => present(before), "plain")), trouble);
  };
  return button(word(key), ask, "quiet");
}

/** @param {string} key */
function farewell(key) {
  hasLeft = true;
  show(form.title, paragraph(word(key)));
}

async function withdraw() {
  await outbox?.withdraw();
  send("withdraw");
  farewell("withdrawn");
}

function footer() {
  const stop = form.can_stop ? [secondThought("stop", async () => leaveBy("stop"))] : [];
  const id = make("span", {}, `${word("your_id")}: ${form.participant}`);
  return make("footer", {}, id, ...stop, secondThought("withdraw", withdraw));
}

/** @param {Consent} consent */
function showConsent({ text }) {
  const agree = async () => leaveBy("agree", isServed ? await enrol(visitor, parameters) : {});
  const { pressed, trouble } = serverButton(word("agree"), agree);
  const paragraphs = text.split(/\n\s*\n/).map((part) => paragraph(part));
  show(form.title, ...paragraphs, row(pressed, button(word("decline"), () => farewell("declined"), "plain")), trouble);
}

/** @param {Questions} sheet */
function showQuestions({ questions, longest_answer }) {
  const fields = questions.map((question, number) => field(question, number, longest_answer));
  const next = button(word("next"), () => leaveBy("answer", { replies: fields.map(({ reply }) => reply()) }));
  show(word("questions"), paragraph(word("skip_note"), "note"), ...fields.map(({ element }) => element), row(next), footer());
}

/** @param {Level} level */
function showLevel({ practice, position, of, seconds, attempts, can_give_up }) {
  const texts = [word("controls")];
  if (seconds !== null) texts.push(word("time_limit", seconds));
  if (attempts !== null) texts.push(word("attempt_limit", attempts));
  const buttons = [button(word("fly"), () => leaveBy("fly"))];
  if (can_give_up) buttons.push(button(word("give_up"), () => leaveBy("give_up"), "plain"));
  show(word(practice ? "practice" : "level", position, of), ...texts.map((text) => paragraph(text)), row(...buttons), footer());
}

/** @param {Finished} finished */
function showFinished({ closing, completion_url }) {
  const status = make("p", { role: "status", dir: "auto" });
  const finish = make("a", { className: "button", target: "_top" }, word("finish"));
  let isDownloaded = false;
  const download = button(word("download"), () => {
    send("download");
    isDownloaded = true;
    onSending();
  });
  onSending = () => {
    const state = outbox?.state ?? "send_file";
    if (status.textContent !== word(state)) status.textContent = word(state);
    download.hidden = state === "sending";
    download.className = state === "sent" || isDownloaded ? "plain" : "";
    const address = outbox ? state === "sent" && outbox.completionUrl : isDownloaded && completion_url;
    finish.hidden = !address;
    if (address) finish.href = address.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(parameters[name] ?? ""));
  };
  onSending();
  show(word("thanks"), paragraph(closing), status, row(finish, download), footer());
}

/** @param {string} json */
export function showForm(json) {
  if (hasLeft) return;
  form = JSON.parse(json);
  document.title = form.title;
  if (isServed && form.participant) outbox ??= new Outbox(form.participant, () => onSending());
  if (form.kind === "consent") showConsent(form);
  else if (form.kind === "questions") showQuestions(form);
  else if (form.kind === "level") showLevel(form);
  else showFinished(form);
}
