import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { DESKTOP, PHONE, ROOT, Tab, corridor, native, openSite, scratch } from "./harness.js";

const site = await openSite();
after(site.close);

const FLYING = "Flight(Flying)";
const MAP = "Submenu(Map)";
const COMPLETED = "Flight(Completed)";
const logsIn = (files) => Object.keys(files).filter((path) => path.startsWith("/logs/"));

/** Each test has a browser profile of its own, and fails on any error in a tab that it does not clear. */
function inBrowser(name, device, body) {
  test(name, async (t) => {
    const [context, tabs] = [await site.browser.newContext(device), []];
    t.after(() => context.close());
    await body(async (query = "", prepare) => {
      tabs.push(await Tab.open(context, new URL(query, site.url).href, prepare));
      return tabs.at(-1);
    }, context);
    assert.deepEqual(tabs.flatMap((tab) => tab.faults), []);
  });
}

/** From the title. The card of the first cave does nothing until that cave is ready. */
async function beginExpedition(tab) {
  await tab.press("ArrowDown ArrowDown ArrowDown Enter Enter");
  while (await tab.page.isVisible('#game[data-page="Submenu(Expedition)"]')) await tab.press("Enter");
  await tab.shows(MAP);
}

async function openEditor(tab) {
  await tab.shows("Title");
  await tab.press("ArrowUp ArrowUp Enter Enter");
  await tab.shows("Editor");
}

/** Paints some rock in the editor, and returns the path and the text of the autosave. */
async function draw(tab) {
  await tab.page.waitForTimeout(1000);
  await tab.page.mouse.click(130, 180, { delay: 200 });
  await tab.page.waitForTimeout(3000);
  return Object.entries(await tab.stored()).find(([path]) => path.startsWith("/drafts/"));
}

/** From the title, whose first row is chosen. */
const downloadLogs = (tab) => tab.download("ArrowUp ArrowUp ArrowUp Enter Enter");

inBrowser("a link is flown to its exit, and report and replay read the downloaded log", DESKTOP, async (open, context) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const tab = await open("?level=RE2-4-2-1", (page) => page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    window.asked = [];
    Worker.prototype.postMessage = function (message) {
      window.asked.push(message.input?.trim());
      post.call(this, message);
    };
  }));
  await tab.takeOff();
  const asked = await tab.page.evaluate(() => window.asked);
  assert.equal(asked.filter((input) => input === '"RE2-4-2-1"').length, 1, "the level is generated once");
  await tab.press("p p");
  await tab.shows(COMPLETED);
  await tab.press("ArrowDown ArrowDown ArrowDown Enter");
  assert.equal(await tab.page.evaluate(() => navigator.clipboard.readText()), `${site.url}?level=RE2-4-2-1`);
  await tab.press("Escape");
  await tab.shows("Title");
  assert.equal(tab.page.url(), site.url);
  const log = await downloadLogs(tab);
  native("report", log, "--out", "report");
  assert.match(readFileSync(join(scratch, "report/attempts.csv"), "utf8"), /RE2-4-2-1.*,completed,.*,browser,/);
  assert.match(native("replay", log, "--verify"), /completed.*matches the log/);
  await tab.drop("log.json", readFileSync(log, "utf8"));
  await tab.shows("Replay");
});

inBrowser("a phone flies and fires by touch, and the log says so", PHONE, async (open) => {
  const tab = await open();
  await tab.shows("Title");
  await tab.drop("corridor.json", corridor(90));
  await tab.shows(MAP);
  const [map, fly, pause, fire] = [[809, 136], [790, 363], [809, 78], [775, 321]];
  for (const [button, page] of [[fly, FLYING], [map, MAP], [fly, FLYING], [pause, "Flight(Paused)"]]) {
    await tab.tap(...button);
    await tab.shows(page);
  }
  await tab.tap(422, 75);
  await tab.shows(FLYING);
  await tab.touch("touchStart", [150, 250]);
  await tab.touch("touchStart", [150, 250], fire);
  await tab.touch("touchMove", [230, 250], fire);
  await tab.shows(COMPLETED);
  const files = await tab.stored();
  const [{ outcome, platform, devices, input }] = JSON.parse(files[logsIn(files)[0]]).attempts;
  assert.deepEqual([outcome, platform, devices], ["completed", "browser", ["touch"]]);
  assert.deepEqual(input.at(-1).slice(1), [8, 0, 1]);
});

inBrowser("a dropped layout is made into a level and flown", DESKTOP, async (open) => {
  const tab = await open();
  await tab.shows("Title");
  await tab.drop("keep.dot", readFileSync(join(ROOT, "levels/keep.dot"), "utf8"));
  await tab.takeOff();
  await tab.press("ArrowUp r");
  await tab.frames(4);
  const files = await tab.stored();
  assert.match(files[logsIn(files)[0]], /"room_names":\s*\[\s*"gate"/);
});

inBrowser("a phone types a code in the page's text box", PHONE, async (open) => {
  const tab = await open();
  await tab.shows("Title");
  await tab.tap(168, 249);
  await tab.shows("Submenu(Custom)");
  await tab.tap(422, 184);
  await tab.page.fill("#text", "re1-3-1-7");
  await tab.page.tap("button[value=done]");
  await tab.frames(6);
  await tab.tap(422, 139);
  await tab.shows(MAP);
  await tab.tap(790, 363);
  await tab.shows(FLYING);
  await tab.tap(775, 321);
  await tab.page.waitForTimeout(3000);
  assert.match(logsIn(await tab.stored()).join(), /RE1-3-1-7/);
});

inBrowser("two tabs keep each other's progress, and a reload finds it", DESKTOP, async (open) => {
  // Neither hears of the other's writes, as when one is frozen.
  const deafen = (page) => page.addInitScript(() => (BroadcastChannel.prototype.postMessage = () => {}));
  const tabs = [await open("", deafen), await open("", deafen)];
  for (const [index, tab] of tabs.entries()) {
    await tab.page.bringToFront();
    await tab.shows("Title");
    await tab.finishCorridor(40 + index);
  }
  await tabs[0].page.close();
  await tabs[1].page.reload();
  await tabs[1].shows("Title");
  const files = await tabs[1].stored();
  assert.equal(Object.keys(JSON.parse(files["/progress.json"]).records).length, 2);
  assert.equal(logsIn(files).length, 2);
  await tabs[1].drop("corridor.json", corridor(40));
  await tabs[1].shows(MAP);
  assert.equal((await tabs[1].stored())["/progress.json"], files["/progress.json"]);
});

inBrowser("a closed tab leaves all but the last seconds of its flight", DESKTOP, async (open) => {
  const tab = await open("?level=RE1-3-1-1");
  await tab.takeOff();
  await tab.press("ArrowDown");
  await tab.page.waitForTimeout(9000);
  await tab.page.close();
  const later = await open();
  await later.shows("Title");
  const [attempt] = JSON.parse(readFileSync(await downloadLogs(later))).attempts;
  assert.ok(attempt.ticks >= (9 - 5) * 60, `${attempt.ticks} ticks`);
});

inBrowser("an unsaved level outlives a reload, and is downloaded", DESKTOP, async (open) => {
  const tab = await open();
  await openEditor(tab);
  const draft = await draw(tab);
  await tab.page.reload();
  await openEditor(tab);
  const file = await tab.download("ArrowUp ArrowUp Enter ArrowDown Enter");
  const { destination, ...level } = JSON.parse(draft[1]);
  assert.deepEqual([JSON.parse(readFileSync(file, "utf8")), basename(file)], [level, "level-1.json"]);
});

inBrowser("with no Web Locks, a second tab leaves the first one's autosave alone", DESKTOP, async (open) => {
  const overHttp = (page) => page.addInitScript(() => delete Navigator.prototype.locks);
  const first = await open("", overHttp);
  await openEditor(first);
  const [path, text] = await draw(first);
  const second = await open("", overHttp);
  await openEditor(second);
  await second.page.waitForTimeout(2000);
  assert.equal((await second.stored())[path], text);
});

inBrowser("a second tab in an expedition's cave leaves the first one's plan and hints", DESKTOP, async (open) => {
  const idle = await open();
  await idle.shows("Title");
  await beginExpedition(idle);
  const busy = await open();
  await busy.shows("Title");
  await beginExpedition(busy);
  await busy.press("h h Space Space Space");
  await busy.page.waitForTimeout(1000);
  const kept = async () => {
    const files = await busy.stored();
    const [{ plans }] = Object.values(JSON.parse(files["/notebook.json"]).levels);
    const [{ hints }] = Object.values(JSON.parse(files["/expeditions.json"]).all);
    return [plans[0].moves, hints.length];
  };
  const before = await kept();
  await idle.page.bringToFront();
  await idle.frames(10);
  await idle.press("Space Backspace");
  await idle.page.waitForTimeout(1000);
  assert.deepEqual([await kept(), before[0].length, before[1]], [before, 3, 2]);
});

inBrowser("a restore of 300 logs stores the progress before any of them", DESKTOP, async (open) => {
  const backup = JSON.parse(readFileSync(join(ROOT, "tests/fixtures/backup-1.json"), "utf8"));
  const log = readFileSync(join(ROOT, "tests/fixtures/log-1.json"), "utf8");
  for (let number = 0; number < 300; number++) backup.files[`logs/${number}.json`] = log;
  const tab = await open("", (page) => page.addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (bytes, path) {
      this.transaction.addEventListener("complete", () => (window.puts ??= []).push(path));
      return put.call(this, bytes, path);
    };
  }));
  await tab.shows("Title");
  await tab.drop("backup.json", JSON.stringify(backup));
  await tab.page.waitForFunction(() => window.puts?.includes("/logs/99.json"));
  const puts = await tab.page.evaluate(() => window.puts);
  assert.ok(puts.slice(0, puts.findIndex((path) => path.startsWith("/logs/"))).includes("/progress.json"));
  await tab.inModule("files.js", async (files) => {
    while (files.isBusy()) await new Promise((resolve) => setTimeout(resolve));
  });
  await tab.page.reload();
  assert.ok(logsIn(await tab.stored()).length >= 300);
});

const SMALL_PHONE = { ...PHONE, viewport: { width: 375, height: 553 }, deviceScaleFactor: 2 };
inBrowser("a plan that is made by taps outlives a reload, and the autopilot flies it", SMALL_PHONE, async (open) => {
  const tab = await open("?level=RE3-3-2-208-K0-E0-L0-T100");
  const [red, blue, hint, flyMyPlan] = [[136, 136], [306, 149], [66, 524], [187, 524]];
  await tab.shows(MAP);
  for (const place of [red, hint, blue]) await tab.tap(...place);
  await tab.frames(10);
  await tab.page.reload();
  await tab.shows(MAP);
  await tab.tap(...flyMyPlan);
  await tab.shows(COMPLETED);
  const [{ moves, best }] = Object.values(JSON.parse((await tab.stored())["/progress.json"]).records);
  assert.deepEqual([moves, best], [2, undefined]);
});

inBrowser("a level that is dropped on the editor is saved among the player's own, with its whole name", DESKTOP, async (open) => {
  const tab = await open();
  await openEditor(tab);
  await tab.drop("My cave v1.2.json", corridor(77));
  await tab.frames(10);
  await tab.press("Control+s");
  await tab.frames(10);
  assert.equal(JSON.parse((await tab.stored())["/levels/My cave v1.2.json"]).terrain[0].length, 77);
  const licences = await tab.page.locator('a[href="licences.txt"]').evaluate(async (link) => (await fetch(link.href)).text());
  assert.match(licences, /bevy/);
});

inBrowser("a link that the editor copies opens its cave, and a cut one does not", DESKTOP, async (open, context) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const tab = await open();
  await openEditor(tab);
  await tab.drop("corridor.json", corridor(55));
  await tab.frames(10);
  await tab.press("ArrowUp ArrowUp Enter ArrowDown ArrowDown ArrowDown Enter");
  const link = await tab.page.evaluate(() => navigator.clipboard.readText());
  await tab.page.close();
  const friend = await open(link.slice(0, -20));
  await friend.shows("Title");
  await friend.page.goto(link);
  await friend.takeOff();
  assert.equal(friend.page.url(), link);
  await friend.page.keyboard.down("ArrowRight");
  await friend.shows(COMPLETED);
  await friend.press("Escape");
  await friend.shows("Title");
  assert.equal(friend.page.url(), site.url);
});

inBrowser("every code in the catalogs gives the native level, and a download its bytes", DESKTOP, async (open) => {
  const tab = await open("?level=RE2-8-3-42");
  await tab.takeOff();
  await tab.press("Escape");
  const file = await tab.download("ArrowUp ArrowUp Enter");
  native("convert", "RE2-8-3-42", "--format", "native", "--out", "native.json");
  assert.deepEqual(readFileSync(file), readFileSync(join(scratch, "native.json")));
  // With no more frames, the worker has the processor to itself.
  await tab.page.evaluate(() => void (window.requestAnimationFrame = () => 0));
  const fixtures = join(ROOT, "tests/fixtures");
  const catalogs = readdirSync(fixtures).filter((name) => name.startsWith("catalog"));
  const codes = catalogs.flatMap((name) => readFileSync(join(fixtures, name), "utf8").match(/^RE\S+/gm) ?? []);
  assert.ok(codes.length > 300);
  for (const code of codes) {
    native("convert", code, "--format", "native", "--out", "native.json", "--force");
    assert.deepEqual((await tab.generate(code)).level, JSON.parse(readFileSync(join(scratch, "native.json"))), code);
  }
});

inBrowser("a long search is cancelled, and the lab and an expedition get their levels", DESKTOP, async (open) => {
  const tab = await open("?level=RE1-24-1-1-M2");
  await tab.shows("Loading");
  await tab.page.waitForTimeout(1000);
  const [busy] = tab.page.workers();
  await Promise.all([new Promise((resolve) => busy.once("close", resolve)), tab.press("Escape")]);
  await tab.shows("Title");
  await beginExpedition(tab);
  await tab.page.goto(site.url);
  await tab.shows("Title");
  await tab.press("ArrowUp ArrowUp Enter ArrowDown ArrowDown Enter");
  await tab.page.waitForTimeout(5000);
  await tab.press("ArrowUp ArrowUp Enter");
  await tab.shows(MAP);
});

inBrowser("seeds and players' IDs differ between first visits", DESKTOP, async () => {
  const visit = async () => {
    const context = await site.browser.newContext(DESKTOP);
    const tab = await Tab.open(context, site.url);
    await tab.shows("Title");
    await beginExpedition(tab);
    await tab.press("Tab ArrowUp");
    await tab.page.waitForTimeout(4000);
    const files = await tab.stored();
    await context.close();
    return JSON.parse(files[logsIn(files)[0]].split("\n")[0]);
  };
  const [one, other] = [await visit(), await visit()];
  assert.notEqual(one.participant, other.participant);
  assert.notEqual(one.levels[0].name, other.levels[0].name);
});

for (const [name, sabotage, words] of [
  ["refused", () => (IDBFactory.prototype.open = () => { throw new DOMException("", "SecurityError"); }), /does not let the game save/],
  ["full", () => (IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); }), /storage is full/],
]) {
  inBrowser(`when storage is ${name} the game says so, and the log is still downloaded`, DESKTOP, async (open) => {
    const tab = await open("", async (page) => {
      await page.addInitScript(sabotage);
      await page.addInitScript(() => {
        const stringify = JSON.stringify;
        JSON.stringify = (news, ...rest) => (news?.kind === "trouble" && (window.told = news.text), stringify(news, ...rest));
      });
    });
    await tab.shows("Title");
    await tab.finishCorridor(40);
    assert.match(await tab.page.evaluate(() => window.told), words);
    await tab.press("Escape");
    await tab.shows("Title");
    assert.equal(JSON.parse(readFileSync(await downloadLogs(tab))).attempts[0].outcome, "completed");
  });
}

inBrowser("no WebGL2, a failed download and a lost context each get a message", DESKTOP, async (open) => {
  const says = async (tab, words) => {
    await tab.page.locator("#message", { hasText: words }).waitFor();
    assert.ok(await tab.page.isVisible("#reload"));
    await tab.page.close();
    tab.faults.length = 0;
  };
  await says(await open("", (page) => page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null))), /WebGL2/);
  await says(await open("", (page) => page.route("**/*.xz", (route) => route.abort())), /could not be downloaded/);
  await says(await open("", (page) => page.route("**/page.js", (route) => route.abort())), /could not be downloaded/);
  const tab = await open();
  await tab.shows("Title");
  await tab.page.evaluate(() => game.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
  await says(tab, /took the graphics away/);
});

inBrowser("a hidden tab pauses and is silent, and a press starts the sound", DESKTOP, async (open) => {
  const tab = await open("?level=RE1-3-1-1", (page) => page.addInitScript(() => {
    window.AudioContext = class extends AudioContext {
      constructor(options) { window.sound = super(options); }
    };
  }));
  await tab.takeOff();
  const hide = (isHidden) => tab.page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange", { bubbles: true }));
  }, isHidden);
  await hide(true);
  await tab.shows("Flight(Paused)");
  await tab.page.waitForFunction(() => sound.state === "suspended");
  await tab.page.evaluate(() => delete document.hidden);
  await tab.press("ArrowDown");
  await tab.page.waitForFunction(() => sound.state === "running");
});

inBrowser("the canvas has a pixel for each of the device's, in another site's frame too", { ...DESKTOP, deviceScaleFactor: 1.5 }, async (open) => {
  const measure = (within) => within.locator('#game[data-page="Title"]').evaluate(async (canvas) => {
    for (let frame = 0; frame < 15; frame++) await new Promise(requestAnimationFrame);
    const [pixel, shown] = [Number(canvas.style.getPropertyValue("--pixel")), canvas.getBoundingClientRect().width];
    return { drawn: canvas.width * pixel, shown, ratio: devicePixelRatio };
  });
  const { page } = await open();
  assert.deepEqual(await measure(page), { drawn: 960, shown: 640, ratio: 1.5 });
  await page.goto(new URL("/frame.html", site.url).href.replace("127.0.0.1", "localhost"));
  const { drawn, shown, ratio } = await measure(page.frameLocator("iframe"));
  assert.deepEqual([drawn, shown], [600 * ratio, 600]);
});

inBrowser("a closed connection is opened again, and the game asks for its storage to be kept", DESKTOP, async (open) => {
  const tab = await open("", (page) => page.addInitScript(() => {
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...rest) {
      window.connection ??= this;
      return transaction.apply(this, rest);
    };
    StorageManager.prototype.persist = async () => (window.hasAsked = true);
  }));
  await tab.shows("Title");
  assert.equal(await tab.page.evaluate(() => (connection.close(), window.hasAsked)), undefined);
  await tab.finishCorridor(40);
  assert.equal(Object.keys(JSON.parse((await tab.stored())["/progress.json"]).records).length, 1);
  assert.ok(await tab.page.evaluate(() => window.hasAsked));
});

inBrowser("a backup from one browser is restored in another, through the file picker", DESKTOP, async (open) => {
  const tab = await open();
  await tab.shows("Title");
  await tab.finishCorridor(40);
  await tab.press("Escape");
  await tab.shows("Title");
  const backup = await tab.download("ArrowUp ArrowUp ArrowUp Enter ArrowDown ArrowDown Enter");
  const before = await tab.stored();
  await tab.page.close();
  const context = await site.browser.newContext(DESKTOP);
  const other = await Tab.open(context, site.url);
  await other.shows("Title");
  const [picker] = await Promise.all([other.page.waitForEvent("filechooser"), other.press("ArrowUp ArrowUp ArrowUp Enter ArrowUp ArrowUp Enter")]);
  assert.ok(await picker.element().evaluate((input) => input.isConnected));
  await picker.setFiles(backup);
  await other.frames(30);
  assert.deepEqual([await other.stored(), other.faults], [before, []]);
  await context.close();
});

inBrowser("no music is fetched before the first flight, and then that of its theme", DESKTOP, async (open) => {
  const music = [];
  const tab = await open("?level=RE3-4-2-1-L3", (page) => page.on("request", (request) => music.push(...(request.url().match(/\w+\.ogg/) ?? []))));
  await tab.shows(MAP);
  assert.deepEqual(music, []);
  await tab.press("Tab");
  await tab.shows(FLYING);
  await tab.frames(20);
  assert.deepEqual(music, ["fort.ogg"]);
});
