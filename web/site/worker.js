// A web worker. It is sent the game's module, and then one piece of work at a time.

import { initSync, work } from "./game.js";

onmessage = (/** @type {MessageEvent<WebAssembly.Module | {name: string, input: string}>} */ { data }) => {
  if (!("name" in data)) return void initSync({ module: data });
  const report = (/** @type {string} */ report) => postMessage({ report });
  postMessage({ output: work(data.name, data.input, report) });
};
