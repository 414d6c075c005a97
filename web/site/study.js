// A participant's pages. `src/game/modes/study/screens/form.rs` says which is due, and hears what they press.

import * as files from "./files.js";
import { button, field, make, paragraph, row } from "./forms.js";
import { LoadedStudy, studyFiles } from "./game.js";
import { tell } from "./news.js";
import { Outbox, cancelEnrolment, confirmEnrolment, enrol } from "./outbox.js";
import { coverWithForm, element } from "./page.js";

/**
 * @typedef {{action: string, label: string, warning: string | null}} Button
 * @typedef {{kind: string, participant: string | null, step: object | null, heading: string, paragraphs: string[],
 *   questions: import("./forms.js").Question[], buttons: Button[], exits: Button[], title: string,
 *   language: string | null, words: Record<string, string>, addresses: Record<string, string | null>,
 *   earned_url: string | null, longest_answer: number, still_seconds: number}} Form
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
/** Whether "I do not agree" was pressed last. The answer to "I agree" can come after it. */
let isDeclining = false;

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
  const recruit = study.recruitersId(JSON.stringify(parameters));
  visitor = recruit ? ` ${recruit}` : "";
  return () => study.play(JSON.stringify(parameters));
}

/** @type {(key: string) => string} */
const word = (key) => form.words[key];

/** @type {(action: string, more?: object) => void} */
const send = (action, more) => tell("formSent", JSON.stringify({ action, step: form.step, ...more }));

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
 * The link that ends a participant's part.
 * @param {HTMLAnchorElement} link
 * @param {string | null | undefined} address
 */
function pointTo(link, address) {
  link.hidden = !address;
  if (address) link.href = address.replace(/\{([^{}]*)\}/g, (_, name) => encodeURIComponent(parameters[name] ?? ""));
  return link;
}

const finishLink = () => make("a", { className: "button", target: "_top" }, word("finish"));

/** @param {"declined" | "withdrawn"} key */
function farewell(key) {
  hasLeft = true;
  show(form.title, paragraph(word(key)), row(pointTo(finishLink(), form.addresses[`${key}_url`])));
}

/** Deletes what this browser has of someone who has withdrawn. */
function forget() {
  send("withdraw");
  files.remove(typedPath());
  farewell("withdrawn");
}

/**
 * @param {string} action
 * @param {import("./forms.js").Reply[]} replies
 */
async function act(action, replies) {
  if (action === "agree" || action === "decline") isDeclining = action === "decline";
  if (action === "decline") {
    await cancelEnrolment(visitor);
    return farewell("declined");
  }
  if (action === "agree") {
    const ticket = isServed ? await enrol(visitor, parameters) : {};
    return isDeclining ? undefined : leaveBy(action, ticket);
  }
  if (action !== "withdraw") return leaveBy(action, { replies });
  await outbox?.withdraw();
  forget();
}

/**
 * One with a warning asks once more, and going back finds the page as it was left.
 * @param {Button} what
 * @param {string} className
 * @param {HTMLElement} trouble says so if the server fails
 * @param {() => import("./forms.js").Reply[]} replies
 * @returns {HTMLButtonElement}
 */
function actionButton({ action, label, warning }, className, trouble, replies = () => []) {
  const ask = () => {
    const before = /** @type {HTMLElement} */ (element("form", HTMLElement).firstElementChild);
    const own = troubleLine();
    const confirm = actionButton({ action, label, warning: null }, "", own, replies);
    show(label, paragraph(warning ?? ""), row(confirm, button(word("cancel"), () => present(before), "plain")), own);
  };
  const obey = async () => {
    pressed.disabled = true;
    trouble.textContent = "";
    await act(action, replies()).catch((error) => (trouble.textContent = `${word("unreachable")} (${error.message.trim()})`));
    pressed.disabled = false;
  };
  const pressed = button(label, warning ? ask : obey, className);
  return pressed;
}

const troubleLine = () => make("p", { role: "alert", className: "trouble" });

/** Holds the answers on this page until they are sent, so that a reload loses none. */
const typedPath = () => `/typed/${form.participant}`;

function questionFields() {
  const step = JSON.stringify(form.step);
  const typed = JSON.parse(files.readText(typedPath()) || "{}");
  if (typed.step !== step) files.remove(typedPath());
  const fields = form.questions.map((question, number) =>
    field(question, number, form.longest_answer, (typed.step === step && typed.replies[number]) || null),
  );
  const replies = () => fields.map(({ reply }) => reply());
  const oninput = () => files.writeText(typedPath(), JSON.stringify({ step, replies: replies() }));
  return { sheet: make("div", { oninput }, ...fields.map(({ element }) => element)), replies };
}

/**
 * Keeps the buttons of a page disabled until nothing has been pressed or clicked for a while.
 * @param {HTMLElement} page
 */
function waitUntilStill(page) {
  const enable = (/** @type {boolean} */ isOn) => {
    // A disabled button would swallow the clicks on it.
    page.style.pointerEvents = isOn ? "" : "none";
    page.querySelectorAll("button").forEach((button) => (button.disabled = !isOn));
  };
  const listening = new AbortController();
  let timer = 0;
  const wait = () => {
    clearTimeout(timer);
    timer = window.setTimeout(() => {
      listening.abort();
      enable(true);
    }, 1000 * form.still_seconds);
  };
  enable(false);
  for (const press of ["keydown", "pointerdown"]) addEventListener(press, wait, { capture: true, signal: listening.signal });
  wait();
}

/** The state of the upload, and what it allows. */
function lastParts() {
  const [status, finish] = [make("p", { role: "status", dir: "auto" }), finishLink()];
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
    const isDone = state === "sent" || (isDownloaded && ["refused", "send_file"].includes(state));
    pointTo(finish, isDone ? (outbox?.completionUrl ?? form.earned_url) : null);
  };
  onSending();
  return [status, row(finish, download)];
}

/** @param {string} json */
export function showForm(json) {
  if (hasLeft) return;
  const wasEnrolled = Boolean(form?.participant);
  form = JSON.parse(json);
  // They have withdrawn in another tab.
  if (wasEnrolled && !form.participant) return farewell("withdrawn");
  document.title = form.title;
  if (form.participant) confirmEnrolment(visitor);
  if (isServed && form.participant) outbox ??= new Outbox(form.participant, () => onSending(), forget);
  const [trouble, { sheet, replies }] = [troubleLine(), questionFields()];
  const texts = form.paragraphs.flatMap((text) => text.split(/\n\s*\n/));
  const parts = [...texts.map((text) => paragraph(text, form.kind === "questions" ? "note" : "")), sheet];
  if (!files.isSaving() && form.kind !== "finished") parts.push(paragraph(word("no_storage"), "trouble"));
  if (form.kind === "finished") parts.push(...lastParts());
  else parts.push(row(...form.buttons.map((what, index) => actionButton(what, index ? "plain" : "", trouble, replies))), trouble);
  if (form.participant) {
    const id = make("span", {}, `${word("your_id")}: ${form.participant}`);
    parts.push(make("footer", {}, id, ...form.exits.map((what) => actionButton(what, "quiet", trouble, replies))));
  }
  const page = show(form.heading, ...parts);
  if (form.kind === "level_over") waitUntilStill(page);
}
