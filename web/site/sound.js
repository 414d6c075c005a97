// A browser lets sound start only at a press. The music is fetched late, since it is a quarter of the site.

/** @type {Set<AudioContext>} */
const contexts = new Set();
/** @type {Uint8Array | undefined} */
let music;
let isFetched = false;

/** The game does not hand out its audio context, so that is noted when the game first tries to start it. */
export function startAtFirstPress() {
  const { resume } = AudioContext.prototype;
  AudioContext.prototype.resume = function () {
    contexts.add(this);
    return resume.call(this);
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
