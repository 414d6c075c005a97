import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { DESKTOP, Tab, native, onPath, openSite, scratch } from "./harness.js";

// Playwright drives only its own build of Firefox. Firefox has WebGL only on a display, such as Xvfb's.
const launch = () =>
  puppeteer.launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? onPath("firefox-esr"),
    headless: false,
    // As root, Firefox refuses a home folder that another user owns, which is what a workflow's container has.
    env: { ...process.env, HOME: scratch },
    defaultViewport: DESKTOP.viewport,
    extraPrefsFirefox: { "webgl.force-enabled": true },
  });
const site = await openSite({ launch });
after(site.close);

test("Firefox loads a link, flies by key and by autopilot, and keeps progress over a reload", async () => {
  const tab = await Tab.open(site.browser, `${site.url}?level=RE2-4-2-1`);
  const records = async () => Object.keys(JSON.parse((await tab.stored())["/progress.json"]).records);
  await tab.takeOff();
  await tab.press("p p");
  await tab.shows("Flight(Completed)");
  const [, log] = Object.entries(await tab.stored()).find(([path]) => path.startsWith("/logs/") && path.endsWith(".json"));
  writeFileSync(join(scratch, "log.json"), log);
  assert.match(native("replay", "log.json", "--verify"), /completed.*matches the log/);

  await tab.finishCorridor(40);
  // The autopilot's finish completes its level too.
  const earlier = await records();
  assert.equal(earlier.length, 2);
  await tab.page.goto(site.url);
  await tab.shows("Title");
  await tab.finishCorridor(44);
  const all = await records();
  assert.ok(all.length === 3 && earlier.every((id) => all.includes(id)), all.join());
  assert.deepEqual(tab.faults, []);
});
