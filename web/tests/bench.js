// Prints the figures of docs/browser.md.

import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { DESKTOP, Tab, native, openSite } from "./harness.js";

const SEEDS = 60;
// In memory, so that the desktop's time has no wait for the disk.
const folder = existsSync("/dev/shm") ? mkdtempSync("/dev/shm/levels-") : "levels";
const site = await openSite();
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

async function flying(device, resolution) {
  const context = await site.browser.newContext(device);
  const tab = await Tab.open(context, site.url);
  await tab.shows("Title");
  const settings = JSON.stringify({ format: "rescue-elite-settings", version: 1, resolution });
  await tab.inModule("files.js", (files, text) => files.write("/settings.json", new TextEncoder().encode(text)), settings);
  await tab.stored();
  site.served.length = 0;
  const began = performance.now();
  await tab.page.goto(`${site.url}?level=RE1-8-3-42`);
  await tab.page.waitForSelector('#game[data-page="Flight(Flying)"]');
  return { context, tab, seconds: (performance.now() - began) / 1000 };
}

for (const resolution of ["full", "automatic", "full", "automatic"]) {
  const { context, tab } = await flying({ viewport: { width: 1280, height: 720 } }, resolution);
  await tab.press("p");
  await tab.page.waitForTimeout(4000);
  const rate = await tab.page.evaluate(async () => {
    let [frames, began] = [0, performance.now()];
    for (; performance.now() < began + 8000; frames++) await new Promise(requestAnimationFrame);
    return (1000 * frames) / (performance.now() - began);
  });
  console.log(`1280 x 720, ${resolution} resolution: ${rate.toFixed(1)} frames a second`);
  await context.close();
}

const { tab, seconds } = await flying(DESKTOP, "full");
const early = site.served.filter(({ name }) => !name.endsWith(".wav"));
console.log(`a link flies after ${seconds.toFixed(1)} s and ${early.reduce((sum, file) => sum + file.bytes, 0)} bytes`);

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
  const puzzle = version === "RE2" ? ["--puzzle"] : [];
  const natively = median([0, 1, 2].map(() => {
    const began = performance.now();
    native("generate", ...puzzle, "--rooms", rooms, "--colors", colors, "--seed", "1", "--count", `${SEEDS}`, "--out", folder, "--force");
    return performance.now() - began;
  }));
  console.log(`${size}: ${(inWorker / SEEDS).toFixed(1)} ms a level, and ${(natively / SEEDS).toFixed(1)} ms natively`);
}
rmSync(folder, { recursive: true, force: true });
await site.close();
