// Prints the figures of docs/browser.md. Folders of other builds, given as arguments, are measured beside dist/.

import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { Tab, native, openSite } from "./harness.js";

const SEEDS = 60;
const ROUNDS = 3;
const TEN_MEGABITS = { offline: false, latency: 20, downloadThroughput: 1.25e6, uploadThroughput: 1.25e6 };
const SCREEN = { viewport: { width: 1280, height: 720 } };
// In memory, so that the desktop's time has no wait for the disk.
const folder = existsSync("/dev/shm") ? mkdtempSync("/dev/shm/levels-") : "levels";
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
const linkTo = (site) => `${site.url}?level=RE1-8-3-42`;

/** It takes off as soon as the map is shown. */
async function flies(tab) {
  const shown = await tab.page.waitForSelector('#game[data-page="Submenu(Map)"], #game[data-page="Flight(Flying)"]');
  if ((await shown.getAttribute("data-page")) === "Submenu(Map)") await tab.page.keyboard.press("Tab");
  await tab.page.waitForSelector('#game[data-page="Flight(Flying)"]');
}

/** A first visit: how long it takes, and how much of that the bytes account for. */
async function load(site) {
  let began;
  const tab = await Tab.open(await site.browser.newContext(SCREEN), linkTo(site), async (page) => {
    const session = await page.context().newCDPSession(page);
    await session.send("Network.enable");
    await session.send("Network.emulateNetworkConditions", TEN_MEGABITS);
    // A browser that has just started is busy.
    await page.waitForTimeout(2000);
    began = performance.now();
  });
  await flies(tab);
  const seconds = (performance.now() - began) / 1000;
  const sizes = new Map(site.served.filter(({ name }) => !name.endsWith(".ogg")).map(({ name, bytes }) => [name, bytes]));
  const bytes = [...sizes.values()].reduce((sum, size) => sum + size);
  await tab.page.context().close();
  return { megabytes: bytes / 1e6, seconds, "seconds beyond the download": seconds - bytes / TEN_MEGABITS.downloadThroughput };
}

async function frameRate(site, resolution) {
  const tab = await Tab.open(await site.browser.newContext(SCREEN), site.url);
  await tab.shows("Title");
  const settings = JSON.stringify({ format: "rescue-elite-settings", version: 1, resolution });
  await tab.inModule("files.js", (files, text) => files.write("/settings.json", new TextEncoder().encode(text)), settings);
  await tab.stored();
  await tab.page.goto(linkTo(site));
  await flies(tab);
  await tab.press("p p");
  await tab.page.waitForTimeout(3000);
  const rate = await tab.page.evaluate(async () => {
    let [frames, began] = [0, performance.now()];
    for (; performance.now() < began + 6000; frames++) await new Promise(requestAnimationFrame);
    return (1000 * frames) / (performance.now() - began);
  });
  await tab.page.context().close();
  return { [`frames a second, ${resolution}`]: rate };
}

const builds = [undefined, ...process.argv.slice(2)].map((folder) => ({ folder, rounds: [] }));
for (let round = 0; round < ROUNDS; round++) {
  for (const { folder, rounds } of builds) {
    const site = await openSite({ folder });
    rounds.push({ ...(await load(site)), ...(await frameRate(site, "full")), ...(await frameRate(site, "low")) });
    await site.close();
  }
}
for (const { folder, rounds } of builds) {
  console.log(folder ?? "dist");
  for (const name of Object.keys(rounds[0])) {
    const figures = rounds.map((round) => round[name]);
    console.log(`  ${name}: ${median(figures).toFixed(2)} (${figures.map((figure) => figure.toFixed(2)).join(", ")})`);
  }
}

const site = await openSite();
const tab = await Tab.open(await site.browser.newContext(SCREEN), site.url);
await tab.shows("Title");
await tab.page.evaluate(() => void (window.requestAnimationFrame = () => 0));
for (const size of ["RE1-8-3", "RE2-8-3", "RE1-24-4", "RE2-24-4"]) {
  const [version, rooms, colors] = size.split("-");
  let inWorker = 0;
  await tab.generate(`${size}-0`);
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { timings } = await tab.generate(`${size}-${seed}`);
    inWorker += timings.reduce((sum, { time }) => sum + time.secs * 1e3 + time.nanos / 1e6, 0);
  }
  process.env.RAYON_NUM_THREADS = "1";
  const natively = median([0, 1, 2].map(() => {
    const began = performance.now();
    native("generate", "--generator", version.slice(2), "--rooms", rooms, "--colors", colors, "--seed", "1", "--count", `${SEEDS}`, "--out", folder, "--force");
    return performance.now() - began;
  }));
  console.log(`${size}: ${(inWorker / SEEDS).toFixed(1)} ms a level, and ${(natively / SEEDS).toFixed(1)} ms natively`);
}
rmSync(folder, { recursive: true, force: true });
await site.close();
