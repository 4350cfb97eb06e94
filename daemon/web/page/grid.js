// The pixels of one glyph, to be drawn on with a pointer or the keyboard.
import { CELL_WIDTH } from "./display.js";
import { find, make } from "./dom.js";

const UNDO_MAX = 100;

/** @type {Record<string, [number, number] | undefined>} */
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {number} index Pixels count along the rows, from the top left. */
function placeOf(index) {
  const x = index % CELL_WIDTH;
  return { x, y: Math.floor(index / CELL_WIDTH), bit: 1 << (CELL_WIDTH - 1 - x) };
}

export class Grid {
  /** @type {readonly number[]} */
  rows = [];
  #element = find("grid", HTMLElement);
  /** @type {Element[]} */
  #buttons = [];
  /** @type {(readonly number[])[]} */
  #past = [];
  /** @type {{isLit: boolean, x: number, y: number} | undefined} */
  #stroke;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    this.#element.addEventListener("pointerdown", (event) => this.#startStroke(event));
    this.#element.addEventListener("pointermove", (event) => this.#continueStroke(event));
    this.#element.addEventListener("lostpointercapture", () => (this.#stroke = undefined));
    this.#element.addEventListener("keydown", (event) => this.#move(event));
  }

  /** @param {readonly number[]} rows */
  set(rows) {
    if (String(rows) === String(this.rows)) return;
    if (this.rows.length) this.#past = [...this.#past, this.rows].slice(-UNDO_MAX);
    this.#show(rows);
  }

  undo() {
    this.#show(this.#past.pop() ?? this.rows);
  }

  /** @param {readonly number[]} rows */
  #show(rows) {
    if (rows.length !== this.rows.length) {
      this.#buttons = Array.from({ length: rows.length * CELL_WIDTH }, (_, i) => this.#button(i));
      this.#element.replaceChildren(...this.#buttons);
    }
    this.rows = rows;
    this.#buttons.forEach((button, i) => button.setAttribute("aria-pressed", `${this.#isLit(i)}`));
    this.#onChange();
  }

  /** @param {number} index */
  #button(index) {
    const { x, y } = placeOf(index);
    const button = make("button");
    button.setAttribute("aria-label", `Row ${y + 1}, column ${x + 1}`);
    button.tabIndex = index ? -1 : 0;
    // The whole grid is one stop for the Tab key.
    button.addEventListener("focus", () => this.#buttons.forEach((other) =>
      other.setAttribute("tabindex", other === button ? "0" : "-1")));
    // A pointer's click has been dealt with as a stroke.
    button.addEventListener("click", (event) => {
      if (!event.detail) this.set(this.#rowsWith(index, !this.#isLit(index)));
    });
    return button;
  }

  /** @param {number} index */
  #isLit(index) {
    const { y, bit } = placeOf(index);
    return (this.rows[y] & bit) !== 0;
  }

  /**
   * @param {number} index
   * @param {boolean} isLit
   */
  #rowsWith(index, isLit) {
    const { y, bit } = placeOf(index);
    return this.rows.map((row, i) => (i !== y ? row : isLit ? row | bit : row & ~bit));
  }

  /** @param {unknown} element */
  #indexOf(element) {
    return this.#buttons.findIndex((button) => button === element);
  }

  /** @param {PointerEvent} event */
  #startStroke(event) {
    const index = this.#indexOf(event.target);
    if (index < 0 || event.button) return;
    this.#stroke = { isLit: !this.#isLit(index), x: event.clientX, y: event.clientY };
    this.#element.setPointerCapture(event.pointerId);
    this.set(this.#rowsWith(index, this.#stroke.isLit));
  }

  /**
   * A quick pointer skips pixels, so this follows the line from where it last was.
   * @param {PointerEvent} event
   */
  #continueStroke({ clientX, clientY }) {
    if (!this.#stroke) return;
    const { isLit, x, y } = this.#stroke;
    const distance = Math.hypot(clientX - x, clientY - y);
    const steps = Math.ceil(2 * distance / this.#buttons[0].clientWidth);
    for (let step = 1; step <= steps; step++) {
      const index = this.#indexOf(document.elementFromPoint(
        x + (clientX - x) * step / steps, y + (clientY - y) * step / steps));
      if (index >= 0 && this.#isLit(index) !== isLit) this.#show(this.#rowsWith(index, isLit));
    }
    this.#stroke = { isLit, x: clientX, y: clientY };
  }

  /** @param {KeyboardEvent} event */
  #move(event) {
    const move = MOVES[event.key];
    if (!move || event.altKey) return;
    event.preventDefault();
    const { x, y } = placeOf(this.#indexOf(event.target));
    const column = Math.min(Math.max(x + move[0], 0), CELL_WIDTH - 1);
    const next = this.#buttons[(y + move[1]) * CELL_WIDTH + column];
    if (next instanceof HTMLElement) next.focus();
  }
}
