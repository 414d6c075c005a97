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
  limits: { seconds: 600, attempts: 1 },
  completion_url: `${site.url}done.html?id={PROLIFIC_PID}`,
  ...Object.fromEntries(["stopped", "declined", "withdrawn"].map((end) => [`${end}_url`, `${site.url}done.html?id=${end}`])),
};
const FRESH = { consent: "May we?", conditions: [{ name: "fresh", levels: [{ like: "RE3-4-2-1-E0", exactly: { people: 1 } }] }] };
const SAVED = { consent: "May we?", checkpoints: true, levels: ["pad.json"] };
const withPad = JSON.parse(corridor(120));
withPad.objects.push({ kind: "person", x: 120, y: 86 }, ...[200, 230].map((x) => ({ kind: "fuel_pad", x, y: 80 })));
const FILES = { "saved.json": JSON.stringify(SAVED), "pad.json": JSON.stringify(withPad), "fresh.json": JSON.stringify(FRESH), "short.json": corridor(40), "long.json": corridor(60), "study.json": JSON.stringify(STUDY) };
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(scratch, name), text);
const PLANNED = { consent: "May we?", levels: ["RE3-5-3-2-E0"], autopilot: true, limits: { map_seconds: 600 } };
const HURRIED = { ...PLANNED, limits: { map_seconds: 2 }, questions_after_level: STUDY.questions_after_level };
Object.assign(site.extra, { "planned.json": JSON.stringify(PLANNED), "hurried.json": JSON.stringify(HURRIED) });
Object.assign(site.extra, FILES, { "rushed.json": JSON.stringify({ ...STUDY, limits: { seconds: 1 } }), "done.html": `<link rel="icon" href="data:,">Done` });

/** Returns the study's link. */
async function serve(study, folder) {
  const flags = ["serve", "--study", study, "--site", join(ROOT, "dist"), "--data-dir", folder, "--address", "127.0.0.1:0"];
  const server = spawn(process.env.RESCUE_ELITE, flags, { cwd: scratch, stdio: ["ignore", "pipe", "inherit"] });
  after(() => server.kill());
  return String(await once(server.stdout, "data")).trim();
}
const [link, freshLink] = [await serve("study.json", "data"), await serve("fresh.json", "fresh")];

const recruits = () => readFileSync(join(scratch, "data/.register.json"), "utf8");
const press = (tab, name) => tab.page.getByRole("button", { name, exact: true }).click();

function participant(name, device, address, body, prepare) {
  test(name, async (t) => {
    const context = await site.browser.newContext(device);
    t.after(() => context.close());
    const tab = await Tab.open(context, address, prepare);
    await body(tab, context);
    assert.deepEqual(tab.faults.filter((fault) => !/ERR_INTERNET_DISCONNECTED|status of 4/.test(fault)), []);
  });
}

async function fly(tab) {
  await press(tab, "Fly");
  await tab.shows("Flight(Flying)");
  await tab.page.keyboard.down("ArrowRight");
  await tab.shows("Flight(Completed)");
  await tab.page.keyboard.up("ArrowRight");
  await tab.press("Enter");
  }

async function flyAndRate(tab, rating) {
  await fly(tab);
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
  assert.doesNotMatch(recruits() + Object.keys(await tab.stored()), /withdraws|studies\/|secrets\/|typed\//);
  await finish(tab, "withdrawn");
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
  await finish(tab, "stopped");
});

participant("one who declines, at an address with no last slash, gets the link for that", DESKTOP, `${site.url.slice(0, -1)}?study=study.json`, async (tab) => {
  await press(tab, "I do not agree");
  await finish(tab, "declined");
  tab.faults.length = 0;
});

participant("a reload, Back and a lost context use up time but no attempt, and lose no answer", DESKTOP, `${link}?PROLIFIC_PID=unlucky`, async (tab) => {
  const accidents = [
    () => tab.page.reload(),
    () => tab.page.goto(`${site.url}done.html`).then(() => tab.page.goBack()),
    async () => {
      await tab.page.evaluate(() => game.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
      await tab.page.getByText("took the graphics away").waitFor();
      await tab.page.waitForTimeout(1000);
      const before = await tab.stored();
      await tab.page.keyboard.press("Space");
      await tab.page.waitForTimeout(4000);
      assert.deepEqual(await tab.stored(), before);
      await press(tab, "Reload");
    },
  ];
  await press(tab, "I agree");
  let seconds = 600;
  for (const accident of accidents) {
    await press(tab, "Fly");
    await tab.shows("Flight(Flying)");
    await tab.press("ArrowDown");
    await tab.page.waitForTimeout(5000);
    await accident();
    await tab.page.getByText("Attempts left for this level: 1").waitFor();
    const left = Number((await tab.page.getByText("seconds of flight").textContent()).match(/\d+/));
    assert.ok(left < seconds, `${left} s after ${seconds}`);
    seconds = left;
  }
  await press(tab, "Give up this level");
  await tab.page.getByRole("radio").nth(3).check();
  await tab.frames(4);
  await tab.page.reload();
  assert.ok(await tab.page.getByRole("radio").nth(3).isChecked());
  await press(tab, "Stop early");
  await press(tab, "Stop early");
  await tab.page.getByRole("textbox").fill("half a thought");
  await tab.frames(4);
  await tab.page.reload();
  assert.equal(await tab.page.getByRole("textbox").inputValue(), "half a thought");
  await press(tab, "Continue");
  await finish(tab, "stopped");
  native("report", "data", "--out", "accidents");
  assert.equal(readFileSync(join(scratch, "accidents/attempts.csv"), "utf8").match(/,interrupted,/g).length, 3);
});

participant("when time is up the page says so, and flight keys fill in nothing", DESKTOP, `${site.url}?study=rushed.json`, async (tab) => {
  await press(tab, "I agree");
  await press(tab, "Fly");
  await tab.shows("Flight(Flying)");
  await tab.page.keyboard.press("ArrowDown", { delay: 200 });
  const heading = tab.page.getByRole("heading", { name: "Time is up" });
  await heading.waitFor();
  for (const key of Array(6).fill(["Tab", "Space", "ArrowRight"]).flat()) await tab.page.keyboard.press(key, { delay: 100 });
  assert.ok(await heading.isVisible());
  await press(tab, "Continue");
  await tab.page.getByText("Was it fun?").waitFor();
  assert.match(Object.values(await tab.stored()).join(), /"quit_reason":"time_up"/);
});

participant("with storage refused there is a warning, and a reload is the same participant", DESKTOP, `${link}?PROLIFIC_PID=refused`, async (tab) => {
  await tab.page.getByText("does not let the page save").waitFor();
  await press(tab, "I agree");
  await flyAndRate(tab, 2);
  await tab.page.getByText("Level 2 of 2").waitFor();
  await tab.page.reload();
  await tab.page.getByText("Level 2 of 2").waitFor();
  assert.equal(recruits().match(/refused/g).length, 1);
}, (page) => page.addInitScript(() => (IDBFactory.prototype.open = () => { throw new DOMException("", "SecurityError"); })));

participant("after a 401 the page does keep trying, and after a 400 it does not say so", DESKTOP, `${link}?PROLIFIC_PID=stranger`, async (tab) => {
  const answerWith = (status) => tab.page.route("**/api/log", (route) => route.fulfill({ status }));
  await press(tab, "I agree");
  await answerWith(400);
  await press(tab, "Stop early");
  await press(tab, "Stop early");
  await comment(tab, "");
  await tab.page.getByText("could not take some of your data").waitFor();
  await answerWith(401);
  await tab.page.reload();
  await tab.page.getByText("This page keeps trying").waitFor();
  await tab.page.unrouteAll();
  await finish(tab, "stopped");
});

participant("an old tab catches up, and says so after a withdrawal", DESKTOP, `${link}?PROLIFIC_PID=twice`, async (old, context) => {
  await press(old, "I agree");
  await old.page.getByText("Level 1 of 2").waitFor();
  await old.frames(4);
  const tab = await Tab.open(context, `${link}?PROLIFIC_PID=twice`);
  await flyAndRate(tab, 2);
  await old.page.getByText("Level 2 of 2").waitFor();
  await press(old, "Fly");
  await old.shows("Flight(Flying)");
  await old.press("ArrowDown");
  await press(tab, "Withdraw");
  await press(tab, "Withdraw");
  await old.page.getByText("You have withdrawn").waitFor();
  await old.frames(10);
  assert.doesNotMatch(String(Object.keys(await old.stored())), /studies\/|logs\//);
});

participant("stopping early keeps the rating that is ticked, and is not offered after the last cave", DESKTOP, `${site.url}?study=study.json&PROLIFIC_PID=one`, async (tab, context) => {
  await press(tab, "I agree");
  await fly(tab);
  await tab.page.getByRole("radio").nth(3).check();
  await press(tab, "Stop early");
  await press(tab, "Stop early");
  await tab.page.getByRole("textbox").waitFor();
  assert.match((await tab.stored())["/studies.json"], /"answer":"4"/);
  await tab.page.goto(`${site.url}?study=study.json&PROLIFIC_PID=two`);
  await press(tab, "I agree");
  await flyAndRate(tab, 1);
  await fly(tab);
  await tab.page.getByText("Was it fun?").waitFor();
  assert.equal(await tab.page.getByRole("button", { name: "Stop early" }).count(), 0);
});

participant("a reload in a cave goes on from the checkpoint", DESKTOP, `${site.url}?study=saved.json`, async (tab) => {
  await press(tab, "I agree");
  await press(tab, "Fly");
  await tab.shows("Flight(Flying)");
  for (const key of ["ArrowDown", "ArrowRight"]) await tab.page.keyboard.down(key);
  while (!(await tab.stored())["/studies.json"].includes('"checkpoint"')) await tab.frames(2);
  for (const key of ["ArrowDown", "ArrowRight"]) await tab.page.keyboard.up(key);
  await tab.page.reload();
  await fly(tab);
  const logs = Object.entries(await tab.stored()).filter(([path]) => /pad.*\.json$/.test(path));
  const { checkpoint, outcome } = JSON.parse(logs.at(-1)[1]).attempts[0];
  assert.deepEqual([outcome, checkpoint.events.some(({ kind }) => kind === "rescue")], ["completed", true]);
});

async function openMap(tab) {
  await press(tab, "Fly");
  await tab.shows("Submenu(Map)");
}

async function storedCheckpoint(tab) {
  const [enrolled] = Object.values(JSON.parse((await tab.stored())["/studies.json"]).current);
  return enrolled.checkpoint;
}

participant("a reload goes on from the last move, and an old tab that is only shown does not erase it", DESKTOP, `${site.url}?study=planned.json`, async (old, context) => {
  await press(old, "I agree");
  await openMap(old);
  const tab = await Tab.open(context, `${site.url}?study=planned.json`);
  await openMap(tab);
  await tab.press("Space p");
  while (!(await storedCheckpoint(tab))) await tab.frames(2);
  await tab.shows("Submenu(Map)");
  const { events } = await storedCheckpoint(tab);
  await old.page.bringToFront();
  await old.page.waitForTimeout(4000);
  await old.page.close({ runBeforeUnload: true });
  await tab.page.reload();
  assert.deepEqual((await storedCheckpoint(tab)).events, events);
  await openMap(tab);
  await tab.page.waitForTimeout(3000);
  const journals = Object.entries(await tab.stored()).filter(([path]) => path.endsWith(".jsonl")).sort();
  const { checkpoint } = JSON.parse(journals.at(-1)[1].split("\n")[0]).attempts[0];
  assert.deepEqual(checkpoint.events, events);
});

participant("when the time on the map is up the page says so, and clicks fill in nothing", DESKTOP, `${site.url}?study=hurried.json`, async (tab) => {
  await press(tab, "I agree");
  await openMap(tab);
  const heading = tab.page.getByRole("heading", { name: "Time is up" });
  await heading.waitFor();
  const { x, y, width, height } = await tab.page.getByRole("button", { name: "Continue" }).boundingBox();
  for (let click = 0; click < 8; click++) await tab.page.mouse.click(x + width / 2, y + height / 2, { delay: 100 });
  assert.ok(await heading.isVisible());
  await press(tab, "Continue");
  await tab.page.getByText("Was it fun?").waitFor();
  assert.equal(await tab.page.getByRole("radio", { checked: true }).count(), 0);
});

participant("one who declines after a lost reply to their consent leaves nothing on the server", DESKTOP, `${link}?workerId=unanswered`, async (tab) => {
  await tab.page.route("**/api/participant", async (route) => {
    await route.fetch();
    await route.abort("internetdisconnected");
  }, { times: 1 });
  await press(tab, "I agree");
  await tab.page.getByRole("alert").filter({ hasText: /./ }).waitFor();
  assert.match(recruits(), /unanswered/);
  await press(tab, "I do not agree");
  await finish(tab, "declined");
  assert.doesNotMatch(recruits(), /unanswered/);
});

participant("storage that is slow to open is waited for", DESKTOP, `${link}?PROLIFIC_PID=slow`, async (tab) => {
  await press(tab, "I agree");
  const id = await tab.page.getByText("Your ID").textContent();
  await tab.frames(4);
  await tab.page.addInitScript(() => {
    const { set } = Object.getOwnPropertyDescriptor(IDBRequest.prototype, "onsuccess");
    Object.defineProperty(IDBOpenDBRequest.prototype, "onsuccess", { set(done) { set.call(this, () => (window.release = done)); } });
  });
  await tab.page.reload();
  await tab.page.getByText("slow to open").waitFor();
  await tab.page.evaluate(() => window.release());
  assert.equal(await tab.page.getByText("Your ID").textContent(), id);
});

/** Seconds by the page's own clock, from the map's opening to its closing. */
const timesOnMap = [];
for (const [name, address, seconds] of [["thinks", freshLink, 8], ["hurries", freshLink, 0], ["is on a static host", `${site.url}?study=fresh.json`, 0]]) {
  participant(`one who ${name} gets a fresh cave, and the same after a reload`, DESKTOP, address, async (tab) => {
    await press(tab, "I agree");
    let total = 0;
    for (const wait of [seconds, 0]) {
      await tab.page.evaluate(() => new MutationObserver(() => (window.changes ??= []).push([game.dataset.page, performance.now()])).observe(game, { attributeFilter: ["data-page"] }));
      await press(tab, "Fly");
      await tab.shows("Submenu(Map)");
      await tab.press("Space");
      await tab.page.waitForTimeout(1000 * wait);
      await tab.press("Tab ArrowUp Escape ArrowUp Enter");
      await tab.shows("Study");
      const changes = await tab.page.evaluate(() => window.changes);
      const opened = changes.findIndex(([page]) => page === "Submenu(Map)");
      total += (changes[opened + 1][1] - changes[opened][1]) / 1000;
      await tab.page.waitForTimeout(1500);
      await tab.page.reload();
    }
    const logs = Object.entries(await tab.stored()).filter(([path]) => path.includes("RE3-"));
    assert.deepEqual([logs.length, new Set(logs.map(([, text]) => JSON.parse(text).levels[0].id)).size], [2, 1]);
    timesOnMap.push(total);
  });
}

test("the report gives each their own cave, and their time on the map within a second", (t) => {
  native("report", "fresh", "--out", "thought");
  const [header, ...rows] = readFileSync(join(scratch, "thought/scores.csv"), "utf8").trim().split("\n").map((line) => line.split(","));
  const column = (name) => rows.map((row) => row[header.indexOf(name)]);
  const reported = column("thinking_seconds").map(Number).sort((a, b) => b - a);
  t.diagnostic(`reported ${reported}, and timed ${timesOnMap}`);
  assert.deepEqual([new Set(column("level")).size, column("moves_tried")], [2, ["2", "2"]]);
  assert.ok(reported[0] >= 8 && reported.every((seconds, index) => Math.abs(seconds - timesOnMap[index]) < 1));
});

participant("a wrong move after a known wait is a row of moves.csv, in a level from a folder on a static host", DESKTOP, `${site.url}?study=folder.json`, async (tab) => {
  const level = JSON.parse(corridor(70));
  level.terrain = level.terrain.map((row) => (row[2] === "." ? `${row.slice(0, 40)}0${row.slice(41, 66)}1${row.slice(67)}` : row));
  // The button that opens the way is behind the start. The one ahead is object 4.
  level.start.x = 100;
  level.objects.push({ kind: "button", color: 0, x: 16, y: 88 }, { kind: "button", color: 1, x: 200, y: 88 });
  site.extra["caves/decoy.json"] = JSON.stringify(level);
  site.extra["folder.json"] = JSON.stringify({ consent: "May we?", instructions: "Think first.", levels: [{ from: "caves", files: ["decoy.json"] }] });
  await tab.page.reload();
  await press(tab, "I agree");
  await tab.page.getByText("Think first.").waitFor();
  await press(tab, "Fly");
  await tab.shows("Flight(Flying)");
  await tab.page.evaluate(() => addEventListener("keydown", ({ key, timeStamp }) => key === "Tab" && (window.tabs ??= []).push(timeStamp), true));
  await tab.page.keyboard.press("Tab");
  await tab.page.waitForTimeout(6000);
  await tab.page.keyboard.press("Tab");
  await tab.shows("Flight(Flying)");
  await tab.page.keyboard.press("ArrowDown+ArrowRight", { delay: 4000 });
  await tab.press("Escape ArrowUp Enter");
  await press(tab, "Stop early");
  await press(tab, "Stop early");
  const [file] = await Promise.all([tab.page.waitForEvent("download"), press(tab, "Download my data")]);
  await file.saveAs(join(scratch, "wrong.json"));
  native("report", "wrong.json", "--out", "wrong");
  const [header, ...rows] = readFileSync(join(scratch, "wrong/moves.csv"), "utf8").trim().split("\n").map((line) => line.split(","));
  const cell = (name) => rows[0][header.indexOf(name)];
  assert.deepEqual([rows.length, ...["kind", "action", "object", "is_best"].map(cell)], [1, "flown", "press", "4", "false"]);
  const waited = await tab.page.evaluate(() => (tabs[1] - tabs[0]) / 1000);
  console.log(`moves.csv gives ${cell("map_seconds")} s for a wait of ${waited} s`);
  assert.ok(Math.abs(cell("map_seconds") - waited) < 0.5);
});
