// A browser lets sound start only at a press. The music is fetched late, so that the first flight comes sooner.

/** @type {Set<AudioContext>} */
const contexts = new Set();
/** @type {Uint8Array | undefined} */
let music;
/** The theme whose music the game wants, and the last that was fetched. */
let wanted = "";
let fetched = "";
let hasFlown = false;

/** The game does not hand out its audio context, so that is noted when the game first tries to start it. */
export function startAtFirstPress() {
  // The first context is slow to make, and the download leaves time for that.
  new AudioContext().close();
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

/** @param {string} theme */
export function wantMusic(theme) {
  wanted = theme;
  if (hasFlown) fetchMusic();
}

/** Called as each flight begins. After a failure the game plays on without the music, and the next call tries again. */
export async function fetchMusic() {
  hasFlown = true;
  if (fetched === wanted) return;
  const theme = (fetched = wanted);
  try {
    const answer = await fetch(new URL(`${theme}.ogg`, import.meta.url), { priority: "low" });
    const file = new Uint8Array(await answer.arrayBuffer());
    // A host may answer with an error page, which would stop the game's decoder.
    if (String.fromCharCode(...file.subarray(0, 4)) !== "OggS") throw new Error("not music");
    if (theme === wanted) music = file;
  } catch {
    fetched = "";
  }
}

/** @returns {Uint8Array | undefined} */
export function takeMusic() {
  const taken = music;
  music = undefined;
  return taken;
}
