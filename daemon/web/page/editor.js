// The glyph editor around the grid: notations, pasting, the library, and sending.
import { explain } from "./daemon.js";
import { CELL_WIDTH } from "./display.js";
import { find, make, onSubmit, tell } from "./dom.js";
import { Grid } from "./grid.js";
import { NOTATIONS, readGlyph, rowsOf } from "./notation.js";

/** @type {Record<string, number>} */
const HEIGHTS = { "5x8": 8, "5x10": 11 };
/** @type {Record<string, string>} */
const READ_AS = {
  hex: "Read.",
  dec: "Read as decimal.",
  ambiguous: "Read as hex, but these rows could be decimal. Choose -hex or -dec above.",
};
const FULL_ROW = (1 << CELL_WIDTH) - 1;
const TYPING_PAUSE_MS = 200;
const COPIED_MS = 1200;

/**
 * @param {readonly number[]} rows
 * @param {number} height
 */
function resized(rows, height) {
  return Array.from({ length: height }, (_, y) => rows[y] ?? 0);
}

/**
 * @param {HTMLElement} code
 * @param {HTMLElement} button
 */
function copy(code, button) {
  // navigator.clipboard exists only on localhost and with TLS.
  getSelection()?.selectAllChildren(code);
  if (!document.execCommand("copy")) return;
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = "Copy"), COPIED_MS);
}

/** @param {string} label */
function addNotation(label) {
  const code = make("code");
  const button = make("button", "Copy");
  button.setAttribute("aria-label", `Copy ${label}`);
  button.addEventListener("click", () => copy(code, button));
  find("notations", HTMLElement).append(make("span", label), code, button);
  return code;
}

export class Editor {
  #name = find("name", HTMLInputElement);
  #font = find("font", HTMLSelectElement);
  #column = find("column", HTMLInputElement);
  #row = find("row", HTMLInputElement);
  #library = find("library", HTMLSelectElement);
  #paste = find("paste", HTMLTextAreaElement);
  #base = find("base", HTMLSelectElement);
  #pasteNote = find("paste-note", HTMLElement);
  #sendNote = find("send-note", HTMLElement);
  #outputs = Object.entries(NOTATIONS)
    .map(([label, print]) => ({ code: addNotation(label), print }));
  #grid = new Grid(() => this.#describe());
  #displayHeight = 0;
  #reading = 0;
  #daemon;
  #terminal;

  /**
   * @param {import("./daemon.js").Daemon} daemon
   * @param {import("./terminal.js").Terminal} terminal
   */
  constructor(daemon, terminal) {
    const grid = this.#grid;
    this.#daemon = daemon;
    this.#terminal = terminal;
    find("clear", HTMLButtonElement).onclick = () => grid.set(grid.rows.map(() => 0));
    find("invert", HTMLButtonElement).onclick = () =>
      grid.set(grid.rows.map((row) => row ^ FULL_ROW));
    find("undo", HTMLButtonElement).onclick = () => grid.undo();
    this.#font.onchange = () => grid.set(resized(grid.rows, HEIGHTS[this.#font.value]));
    this.#name.oninput = () => this.#describe();
    this.#library.onchange = () => this.#startFromLibrary();
    this.#paste.oninput = this.#base.onchange = () => {
      clearTimeout(this.#reading);
      this.#reading = setTimeout(() => this.#read(), TYPING_PAUSE_MS);
    };
    onSubmit(find("glyph", HTMLFormElement), () => this.#send());
    grid.set(resized([], HEIGHTS["5x8"]));
  }

  /** @param {import("./display.js").Frame} frame */
  fit({ columns, rows, height }) {
    this.#column.max = `${columns}`;
    this.#row.max = `${rows}`;
    if (height !== this.#displayHeight) this.#grid.set(resized(this.#grid.rows, height));
    this.#displayHeight = height;
  }

  /** @param {string[][]} lines The data lines of `glyphs`. */
  stock(lines) {
    this.#library.replaceChildren(new Option("Choose…", ""),
      ...lines.map(([, name, ...rows]) => new Option(name, rows.join(" "))));
  }

  #describe() {
    const { rows } = this.#grid;
    for (const { code, print } of this.#outputs) {
      code.textContent = print(rows, this.#name.value || this.#name.defaultValue);
    }
    this.#font.selectedIndex = Object.values(HEIGHTS).indexOf(rows.length);
    tell(this.#sendNote, "");
  }

  #startFromLibrary() {
    if (this.#library.value) this.#grid.set(rowsOf(this.#library.value.split(" ")));
  }

  async #read() {
    const reading = this.#reading;
    const fonts = [...new Set([this.#font.value, ...Object.keys(HEIGHTS)])];
    if (!this.#paste.value.trim()) return tell(this.#pasteNote, "");
    try {
      const glyph = await readGlyph(this.#daemon, this.#paste.value, fonts, this.#base.value);
      if (reading !== this.#reading) return;
      this.#name.value = glyph.name ?? this.#name.value;
      this.#grid.set(glyph.rows);
      this.#describe();
      tell(this.#pasteNote, READ_AS[glyph.base], glyph.base === "ambiguous");
    } catch (error) {
      if (reading === this.#reading) tell(this.#pasteNote, explain(error), true);
    }
  }

  async #send() {
    const name = this.#name.value;
    const rows = resized(this.#grid.rows, this.#displayHeight);
    if (this.#displayHeight && this.#grid.rows.slice(rows.length).some(Boolean)) {
      return tell(this.#sendNote, `This display has only ${rows.length} rows in a cell.`, true);
    }
    const place = `${this.#column.valueAsNumber} ${this.#row.valueAsNumber}`;
    for (const command of [`goto ${place}`, NOTATIONS.defchar(rows, name), `write "{${name}}"`]) {
      const reply = await this.#terminal.run(command);
      if (reply !== "success") return tell(this.#sendNote, reply, true);
    }
    tell(this.#sendNote, `Sent as {${name}}.`);
  }
}
