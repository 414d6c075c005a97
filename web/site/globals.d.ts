/** Covers the game with a message and a button that reloads. It is in `index.html`. */
declare function fail(text: string): void;

interface Window {
  "xz-decompress": typeof import("xz-decompress");
}

/** The game's module, which `index.html` has asked for. */
declare const downloading: Promise<Response>;
