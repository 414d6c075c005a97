import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { DESKTOP, PHONE, ROOT, Tab, corridor, native, openSite, scratch } from "./harness.js";

const site = await openSite();
after(site.close);

const JAPANESE = "洞窟は楽しかった。<b>また</b>遊びたい";
const STUDY = {
  title: "Corridors",
  consent: "May we record your flights?\n\n飛行の記録に同意しますか。",
  design: "within",
  order: "latin-square",
  conditions: [{ name: "short", levels: ["short.json"] }, { name: "long", levels: ["long.json"] }],
  questions_after_level: [{ text: "Was it fun?", name: "fun", scale: { from: 1, to: 5, low: "No", high: "Very" } }],
  questions: [{ text: "感想を書いてください" }],
  completion_url: `${site.url}done.html?id={PROLIFIC_PID}`,
};
const FILES = { "short.json": corridor(40), "long.json": corridor(60), "study.json": JSON.stringify(STUDY) };
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(scratch, name), text);
Object.assign(site.extra, FILES, { "done.html": `<link rel="icon" href="data:,">Done` });

const flags = ["serve", "--study", "study.json", "--site", join(ROOT, "dist"), "--data-dir", "data", "--address", "127.0.0.1:0"];
const server = spawn(process.env.RESCUE_ELITE, flags, { cwd: scratch, stdio: ["ignore", "pipe", "inherit"] });
after(() => server.kill());
const link = String(await once(server.stdout, "data")).trim();

const recruits = () => readFileSync(join(scratch, "data/participants.csv"), "utf8");
const press = (tab, name) => tab.page.getByRole("button", { name, exact: true }).click();

function participant(name, device, address, body) {
  test(name, async (t) => {
    const context = await site.browser.newContext(device);
    t.after(() => context.close());
    const tab = await Tab.open(context, address);
    await body(tab, context);
    assert.deepEqual(tab.faults.filter((fault) => !fault.includes("ERR_INTERNET_DISCONNECTED")), []);
  });
}

async function flyAndRate(tab, rating) {
  await press(tab, "Fly");
  await tab.shows("Flight(Flying)");
  await tab.page.keyboard.down("ArrowRight");
  await tab.shows("Flight(Completed)");
  await tab.page.keyboard.up("ArrowRight");
  await tab.press("Enter");
  await tab.page.getByRole("radio").nth(rating - 1).check();
  await press(tab, "Continue");
}

async function comment(tab, text) {
  await tab.page.getByLabel("感想を書いてください").pressSequentially(text);
  await press(tab, "Continue");
}

async function finish(tab, recruit) {
  await tab.page.getByRole("link", { name: "Finish" }).click();
  await tab.page.waitForURL(`${site.url}done.html?id=${recruit}`);
}

participant("one reloads midway, and goes on as the same participant", DESKTOP, `${link}?PROLIFIC_PID=reloads`, async (tab) => {
  await tab.page.getByText("May we record").waitFor();
  assert.deepEqual([readdirSync(join(scratch, "data/logs")), recruits().includes("reloads")], [[], false]);
  await press(tab, "I agree");
  await flyAndRate(tab, 2);
  await tab.page.getByText("Level 2 of 2").waitFor();
  const id = await tab.page.getByText("Your ID").textContent();
  await tab.frames(4);
  await tab.page.reload();
  assert.equal(await tab.page.getByText("Your ID").textContent(), id);
  await flyAndRate(tab, 4);
  await comment(tab, "wasd and space");
  await finish(tab, "reloads");
});

participant("one is offline for a level, and cannot finish until all is sent", DESKTOP, `${link}?PROLIFIC_PID=offline`, async (tab, context) => {
  await press(tab, "I agree");
  await flyAndRate(tab, 5);
  await context.setOffline(true);
  await flyAndRate(tab, 2);
  await comment(tab, "");
  await tab.page.getByText("has not all reached the server").waitFor();
  assert.ok(await tab.page.getByRole("button", { name: "Download my data" }).isVisible());
  assert.equal(await tab.page.getByRole("link", { name: "Finish" }).count(), 0);
  await context.setOffline(false);
  await finish(tab, "offline");
});

participant("one withdraws, and leaves nothing here or there", DESKTOP, `${link}?PROLIFIC_PID=withdraws`, async (tab) => {
  await press(tab, "I agree");
  await flyAndRate(tab, 1);
  await tab.page.getByText("Level 2 of 2").waitFor();
  assert.match(recruits(), /withdraws/);
  await press(tab, "Withdraw");
  await press(tab, "Withdraw");
  await tab.page.getByText("You have withdrawn").waitFor();
  await tab.frames(10);
  assert.doesNotMatch(recruits() + Object.keys(await tab.stored()), /withdraws|studies\/|secrets\//);
});

participant("one reads and writes Japanese on a phone", { ...PHONE, locale: "ja-JP" }, `${link}?PROLIFIC_PID=japanese`, async (tab) => {
  await tab.page.getByText("飛行の記録に同意しますか。").waitFor();
  await press(tab, "I agree");
  await flyAndRate(tab, 3);
  await flyAndRate(tab, 3);
  await comment(tab, JAPANESE);
  await finish(tab, "japanese");
});

test("the report shows those who stayed, while the server runs", () => {
  native("report", "data", "--out", "findings");
  const read = (name) => readFileSync(join(scratch, "findings", name), "utf8");
  assert.equal(read("attempts.csv").match(/,completed,.*,browser,/g).length, 6);
  assert.match(read("comparisons.csv"), /\nseconds,short,long,3,3,\d/);
  assert.match(read("comparisons.csv"), /\nfun,short,long,3,3,/);
  assert.ok(read("answers.csv").includes(JAPANESE) && read("answers.csv").includes("wasd and space"));
  assert.ok(read("index.html").includes("&lt;b&gt;また"));
  assert.match(native("replay", "data", "--verify"), /matches the log/);
});

participant("on a static host the study ends in a download, and nothing is sent", DESKTOP, `${site.url}?study=study.json&PROLIFIC_PID=static`, async (tab) => {
  tab.page.on("request", (request) => request.method() === "GET" || tab.faults.push(request.url()));
  await press(tab, "I agree");
  await flyAndRate(tab, 3);
  await press(tab, "Stop early");
  await press(tab, "Stop early");
  await comment(tab, "");
  const [file] = await Promise.all([tab.page.waitForEvent("download"), press(tab, "Download my data")]);
  const { study, attempts } = JSON.parse(readFileSync(await file.path(), "utf8"));
  assert.deepEqual([study.completed, study.answers.length, attempts.length], [1, 1, 1]);
  await finish(tab, "static");
});
