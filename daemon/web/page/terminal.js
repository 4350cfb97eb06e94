// The command box, with its replies and its history.
import { explain } from "./daemon.js";
import { find, make, onSubmit } from "./dom.js";

const LOG_LINES_MAX = 2000;
const HISTORY_MAX = 200;
const INPUT_ROWS_MAX = 6;

export class Terminal {
  #log = find("log", HTMLElement);
  #input = find("command", HTMLTextAreaElement);
  #session;
  /** @type {string[]} */
  #history = [];
  #place = 0;
  #draft = "";
  /** @type {((reply: string) => void) | undefined} */
  #onAnswer;

  /** @param {import("./session.js").Session} session */
  constructor(session) {
    this.#session = session;
    onSubmit(find("prompt", HTMLFormElement), () => this.#submit());
    this.#input.addEventListener("keydown", (event) => this.#onKey(event));
    this.#input.addEventListener("input", () => this.#fitInput());
  }

  /**
   * Runs a command as if it had been typed, and returns its `success` or `huh?`.
   * @param {string} command
   * @returns {Promise<string>}
   */
  run(command) {
    return new Promise((resolve) => {
      this.#onAnswer = resolve;
      this.#send(command);
    });
  }

  /** @param {string} line */
  hear(line) {
    const kind = line === "success" ? "done" : line.startsWith("huh?") ? "refused" : "";
    this.#print(line, kind);
    if (kind) this.#onAnswer?.(line);
  }

  /** @param {string} text */
  interrupt(text) {
    this.#print(text, "remark");
    this.#onAnswer?.(text);
  }

  /**
   * @param {string} text
   * @param {string} kind
   */
  #print(text, kind) {
    // One scroll for a whole burst of lines.
    if (this.#log.ariaBusy !== "true") {
      this.#log.ariaBusy = "true";
      requestAnimationFrame(() => {
        this.#log.ariaBusy = "false";
        this.#log.scrollTop = this.#log.scrollHeight;
      });
    }
    this.#log.append(make("div", text || " ", kind));
    if (this.#log.childElementCount > LOG_LINES_MAX) this.#log.firstElementChild?.remove();
  }

  /** @param {string} commands */
  async #send(commands) {
    for (const line of commands.split("\n")) this.#print(line, "sent");
    try {
      await this.#session.send(commands);
    } catch (error) {
      this.interrupt(`Not sent: ${explain(error)}.`);
    }
  }

  #submit() {
    const commands = this.#input.value.replace(/\n+$/, "");
    if (!commands.trim()) return;
    if (commands !== this.#history.at(-1)) {
      this.#history = [...this.#history, commands].slice(-HISTORY_MAX);
    }
    this.#place = this.#history.length;
    this.#setInput("");
    this.#send(commands);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { value, selectionStart } = this.#input;
    if (event.isComposing || event.shiftKey) return;
    if (event.key === "Enter") {
      this.#submit();
    } else if (event.key === "ArrowUp" && !value.slice(0, selectionStart).includes("\n")) {
      this.#recall(this.#place - 1);
    } else if (event.key === "ArrowDown" && !value.slice(selectionStart).includes("\n")) {
      this.#recall(this.#place + 1);
    } else {
      return;
    }
    event.preventDefault();
  }

  /** @param {number} place One past the history is what was being typed. */
  #recall(place) {
    if (place < 0 || place > this.#history.length) return;
    if (this.#place === this.#history.length) this.#draft = this.#input.value;
    this.#place = place;
    this.#setInput(this.#history[place] ?? this.#draft);
  }

  /** @param {string} text */
  #setInput(text) {
    this.#input.value = text;
    this.#fitInput();
  }

  #fitInput() {
    this.#input.rows = Math.min(this.#input.value.split("\n").length, INPUT_ROWS_MAX);
  }
}
