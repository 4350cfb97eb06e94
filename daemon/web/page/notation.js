// A glyph's rows as text. Reading them back is left to the daemon, which has the one parser.
import { Refusal } from "./daemon.js";
import { CELL_WIDTH } from "./display.js";

/** @typedef {(rows: readonly number[], name: string) => string} Notation */

/** @param {number} row */
const hex = (row) => row.toString(16).toUpperCase().padStart(2, "0");

/** @param {string} name */
const identifier = (name) => name.replace(/\W/g, "_").replace(/^(?=\d)/, "glyph_");

/** @type {Record<string, Notation>} */
export const NOTATIONS = {
  "Hex": (rows) => rows.map(hex).join(" "),
  "Decimal": (rows) => rows.join(", "),
  "Binary": (rows) => rows.map((row) => row.toString(2).padStart(CELL_WIDTH, "0")).join(" "),
  "C array": (rows, name) => `uint8_t ${identifier(name)}[${rows.length}] = ` +
    `{${rows.map((row) => `0x${hex(row)}`).join(", ")}};`,
  "defchar": (rows, name) => `defchar ${name} ${rows.map(hex).join(" ")}`,
};

/**
 * Rows as the daemon prints them.
 * @param {string[]} words
 */
export function rowsOf(words) {
  return words.map((word) => parseInt(word, 16));
}

/**
 * Tries each font. Throws the first refusal if all fail.
 * @param {import("./daemon.js").Daemon} daemon
 * @param {string} text It may have many lines, and may be a whole `defchar` command.
 * @param {string[]} fonts
 * @param {string} base "auto", "hex" or "dec". A command's own flag comes first.
 */
export async function readGlyph(daemon, text, fonts, base) {
  const [command = "", flag, name] = /^\s*defchar\s+(?:-(dec|hex)\s+)?(\S+)/i.exec(text) ?? [];
  const refusals = [];
  for (const font of fonts) {
    try {
      const reply = await daemon.post(`glyph?font=${font}&base=${flag ?? base}`,
        text.slice(command.length));
      const rows = rowsOf((await reply.text()).split(" "));
      return { rows, name, base: reply.headers.get("Lcdmux-Base") ?? "hex" };
    } catch (error) {
      if (!(error instanceof Refusal) || error.status !== 400) throw error;
      refusals.push(error);
    }
  }
  throw refusals[0];
}
