// The parts of a study's pages. Every text goes in as text, never as markup.

/** @typedef {{text: string, choices: string[], scale: {low: string, high: string} | null}} Question */
/** @typedef {{choice?: number, text?: string} | null} Reply */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @type {(text: string, className?: string) => HTMLElement} */
export const paragraph = (text, className = "") => make("p", { dir: "auto", className }, text);

/** @type {(text: string, onclick: () => void, className?: string) => HTMLButtonElement} */
export const button = (text, onclick, className = "") => make("button", { onclick, className }, text);

/** @type {(...buttons: HTMLElement[]) => HTMLElement} */
export const row = (...buttons) => make("div", { className: "row" }, ...buttons);

/**
 * @param {Question} question
 * @param {number} number
 * @param {number} longest in characters
 * @param {Reply} given what it starts with
 * @returns {{element: HTMLElement, reply: () => Reply}}
 */
export function field({ text, choices, scale }, number, longest, given) {
  if (choices.length === 0) {
    const box = make("textarea", { maxLength: longest, rows: 4, dir: "auto", value: given?.text ?? "" });
    const element = make("label", { className: "question", dir: "auto" }, make("span", {}, text), box);
    return { element, reply: () => ({ text: box.value.replace(/\p{Surrogate}/gu, "") }) };
  }
  const radios = choices.map((_, index) => make("input", { type: "radio", name: `question-${number}`, checked: given?.choice === index }));
  const labels = choices.map((choice, index) => make("label", {}, radios[index], make("span", {}, choice)));
  const element = make("fieldset", { className: "question", dir: "auto" }, make("legend", {}, text));
  element.append(make("div", { className: scale ? "scale" : "choices" }, ...labels));
  if (scale) {
    radios[0].ariaLabel = `${choices[0]}: ${scale.low}`;
    radios[radios.length - 1].ariaLabel = `${choices.at(-1)}: ${scale.high}`;
    const ends = [scale.low, scale.high].map((end) => make("span", {}, end));
    element.append(make("div", { className: "ends", ariaHidden: "true" }, ...ends));
  }
  const reply = () => {
    const choice = radios.findIndex((radio) => radio.checked);
    return choice < 0 ? null : { choice };
  };
  return { element, reply };
}
