// A browser lets sound start only at a press. The music is fetched late, since it is a quarter of the site.

/** @type {AudioContext[]} */
const contexts = [];
/** @type {Uint8Array | undefined} */
let music;
let isFetched = false;

/** Must be called before the game makes its audio context, which it does not hand out. */
export function startAtFirstPress() {
  globalThis.AudioContext = class extends AudioContext {
    /** @param {AudioContextOptions} [options] */
    constructor(options) {
      super(options);
      contexts.push(this);
    }
  };
  const follow = () => {
    for (const context of contexts) (document.hidden ? context.suspend() : context.resume()).catch(() => {});
  };
  for (const type of ["keydown", "pointerdown", "pointerup", "touchend", "visibilitychange"]) {
    addEventListener(type, follow, { capture: true });
  }
}

/** After a failure the game plays on without it, and the next call tries again. */
export async function fetchMusic() {
  if (isFetched) return;
  isFetched = true;
  try {
    const file = await (await fetch(new URL("music.wav", import.meta.url), { priority: "low" })).arrayBuffer();
    // A WAV file states its own length, and an error page does not.
    isFetched = new DataView(file).getUint32(4, true) === file.byteLength - 8;
    if (isFetched) music = new Uint8Array(file);
  } catch {
    isFetched = false;
  }
}

/** @returns {Uint8Array | undefined} */
export function takeMusic() {
  const taken = music;
  music = undefined;
  return taken;
}
