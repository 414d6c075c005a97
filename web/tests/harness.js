// Serves dist/ under a sub-path with no special headers, and opens it in a browser.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DESKTOP = { viewport: { width: 640, height: 360 } };
export const PHONE = { viewport: { width: 844, height: 390 }, hasTouch: true, isMobile: true };
const TYPES = { ".html": "text/html", ".js": "text/javascript" };
const FLAGS = `--enable-unsafe-swiftshader --disable-quic --no-first-run --disable-background-networking
  --disable-component-update --disable-sync --autoplay-policy=document-user-activation-required`;

export const scratch = mkdtempSync(join(tmpdir(), "rescue-elite-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** Runs the desktop's program, which RESCUE_ELITE names. */
export function native(...words) {
  return execFileSync(process.env.RESCUE_ELITE, words, { cwd: scratch, encoding: "utf8", stdio: "pipe" });
}

export const onPath = (name) => execFileSync("which", [name], { encoding: "utf8" }).trim();

const launchChromium = () =>
  chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium"), args: FLAGS.split(/\s+/) });

export async function openSite({ launch = launchChromium, folder = join(ROOT, "dist") } = {}) {
  const served = [];
  const server = createServer(({ url }, response) => {
    const path = new URL(url, "http://localhost").pathname;
    if (path === "/frame.html") {
      response.setHeader("Content-Type", "text/html");
      return response.end(`<link rel="icon" href="data:,"><iframe src="${site.url}" width="600" height="340"></iframe>`);
    }
    try {
      // Like a proxy, it gives the page for an address with no last slash too.
      const name = path.match(/^\/some\/game\/?(.*)/)[1] || "index.html";
      const bytes = site.extra[name] ?? readFileSync(join(folder, name));
      served.push({ name, bytes: bytes.length });
      response.setHeader("Content-Type", TYPES[extname(name)] ?? "application/octet-stream");
      response.end(bytes);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const browser = await launch();
  const url = `http://127.0.0.1:${server.address().port}/some/game/`;
  // `extra` holds texts to serve beside the site, by name.
  const site = { url, browser, served, extra: {}, close: () => browser.close().then(() => server.close()) };
  return site;
}

export class Tab {
  /** `prepare` is given the page before it loads. */
  static async open(context, url, prepare = () => {}) {
    const tab = Object.assign(new Tab(), { page: await context.newPage(), faults: [] });
    tab.page.setDefaultTimeout(120_000);
    tab.page.on("pageerror", (error) => tab.faults.push(error.stack));
    tab.page.on("console", (message) => {
      // In a frame, Chromium complains of a hidden field that bevy_egui adds and the game never uses.
      if (message.type() === "error" && !message.text().startsWith("Blocked autofocusing")) tab.faults.push(message.text());
    });
    tab.page.on("request", (request) => {
      if (!/^(data:|blob:|http:\/\/(127\.0\.0\.1|localhost):)/.test(request.url())) tab.faults.push(request.url());
    });
    await prepare(tab.page);
    await tab.page.goto(url);
    return tab;
  }

  async shows(name) {
    await this.page.waitForSelector(`#game[data-page="${name}"]`);
    await this.frames(4);
  }

  frames(count) {
    return this.page.evaluate(async (count) => {
      while (count-- > 0) await new Promise(requestAnimationFrame);
    }, count);
  }

  async press(keys) {
    for (const key of keys.split(" ")) {
      await this.page.keyboard.press(key);
      await this.frames(3);
    }
  }

  /** Calls `use` in the page with one of the site's modules. */
  async inModule(name, use, argument) {
    const module = await this.page.evaluateHandle(
      (name) => import(new URL(name, document.querySelector("script[type=module]").src)),
      name,
    );
    return module.evaluate(use, argument);
  }

  /** The texts in IndexedDB, by path. */
  stored() {
    return this.page.evaluate(async () => {
      const answer = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const store = (await answer(indexedDB.open("rescue-elite"))).transaction("files").objectStore("files");
      const [paths, files] = await Promise.all([answer(store.getAllKeys()), answer(store.getAll())]);
      return Object.fromEntries(paths.map((path, index) => [path, new TextDecoder().decode(files[index])]));
    });
  }

  /** Outside a study, a level opens on its map. */
  async takeOff() {
    await this.shows("Submenu(Map)");
    await this.press("Tab");
    await this.shows("Flight(Flying)");
  }

  async finishCorridor(width) {
    await this.drop(`corridor-${width}.json`, corridor(width));
    await this.takeOff();
    await this.page.keyboard.down("ArrowRight");
    await this.shows("Flight(Completed)");
    await this.page.keyboard.up("ArrowRight");
  }

  /** Presses `keys`, and returns the path of the file that this downloads. */
  async download(keys) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.press(keys)]);
    const path = join(scratch, file.suggestedFilename());
    await file.saveAs(path);
    return path;
  }

  async drop(name, text) {
    await this.page.evaluate(([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }, [name, text]);
  }

  /** `points` are the fingers that are down after it, or for an end those that lift. */
  async touch(type, ...points) {
    this.session ??= await this.page.context().newCDPSession(this.page);
    const touchPoints = points.map(([x, y], id) => ({ x, y, id }));
    await this.session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await this.frames(2);
  }

  async tap(x, y) {
    await this.page.touchscreen.tap(x, y);
    await this.frames(4);
  }

  /** Has a worker generate a level, as the game does. */
  generate(code) {
    return this.inModule("workers.js", async (workers, code) => {
      const id = workers.start("generate", JSON.stringify(code));
      while (!workers.isOver(id)) await new Promise((resolve) => setTimeout(resolve, 1));
      const output = JSON.parse(workers.output(id));
      workers.end(id);
      return output.Ok;
    }, code);
  }
}

/** A level that is finished by flying to the right. */
export function corridor(width) {
  const rows = (count, row) => Array(count).fill(row);
  const rock = rows(4, "#".repeat(width));
  return JSON.stringify({
    format: "rescue-elite-level",
    version: 1,
    start: { x: 40, y: 60 },
    terrain: [...rock, ...rows(8, `##${".".repeat(width - 4)}##`), ...rock],
    objects: [40, 56, 72].map((y) => ({ kind: "exit", x: 8 * width - 80, y })),
  });
}
