// Downloads the game, and starts it.

import * as files from "./files.js";
import init, { play } from "./game.js";
import * as page from "./page.js";
import { startAtFirstPress } from "./sound.js";
import * as study from "./study.js";
import * as workers from "./workers.js";

/** A module with one vector instruction. */
const SIMD_TEST = new Uint8Array([
  0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 9, 1, 7, 0, 65, 0, 253, 15, 26, 11,
]);

/** @returns {string | undefined} why this browser cannot run the game */
function lack() {
  if (!globalThis.WebAssembly?.validate(SIMD_TEST)) {
    return "This browser is too old for the game. It needs Chrome 103, Firefox 114 or Safari 16.4, or later.";
  }
  // The game is handed this context. It is cheaper to show than one with the usual attributes.
  const plain = { alpha: false, antialias: false, depth: false };
  return page.element("game", HTMLCanvasElement).getContext("webgl2", plain)
    ? undefined
    : "The game needs WebGL2, which this browser lacks or has turned off. Turn on graphics acceleration, or try another browser.";
}

/**
 * The module is stored as xz, which is a third smaller than gzip and asks nothing of the host.
 * @returns {Promise<WebAssembly.Module>}
 */
async function download() {
  const bar = page.element("bar", HTMLProgressElement);
  const response = await downloading;
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  /** @type {TransformStream<Uint8Array<ArrayBuffer>, Uint8Array<ArrayBuffer>>} */
  const counter = new TransformStream({
    transform(chunk, next) {
      bar.value += chunk.length;
      next.enqueue(chunk);
    },
  });
  const stream = new window["xz-decompress"].XzReadableStream(response.body.pipeThrough(counter));
  return WebAssembly.compileStreaming(new Response(stream, { headers: { "Content-Type": "application/wasm" } }));
}

/** @type {(error: unknown) => unknown} */
const causeOf = (error) => (error instanceof Error ? error.message : error);

async function main() {
  const lacking = lack();
  if (lacking) return fail(lacking);
  const loading = files.load(page.offerToGoOn).then(() => (page.element("slow", HTMLDivElement).hidden = true));
  workers.keepOneReady();
  startAtFirstPress();
  let module;
  try {
    module = await download();
  } catch (error) {
    return fail(`The game could not be downloaded (${causeOf(error)}). Check your connection, and reload.`);
  }
  const level = new URLSearchParams(location.search).get("level") ?? undefined;
  workers.prepare(module);
  if (level) workers.foresee("generate", JSON.stringify(level));
  page.listen();
  await Promise.all([init({ module_or_path: module }), loading, page.watchScreen()]);
  let playStudy;
  try {
    playStudy = await study.open();
  } catch (error) {
    return fail(`This study cannot be opened: ${causeOf(error)}`);
  }
  if (playStudy) playStudy();
  else play(level ?? page.linkedCave());
}

const STOPPED = "The game has stopped with an error. What you had done is saved.";
for (const type of ["error", "unhandledrejection"]) {
  addEventListener(type, (event) => {
    const cause = event instanceof ErrorEvent ? event.error : /** @type {PromiseRejectionEvent} */ (event).reason;
    if (cause instanceof WebAssembly.RuntimeError) fail(STOPPED);
  });
}
main().catch((error) => {
  fail(STOPPED);
  throw error;
});
