// The page's lasting session: one stream that brings frames, and the replies to its commands.
import { Refusal } from "./daemon.js";

const RETRY_MS_MIN = 250;
const RETRY_MS_MAX = 4000;

/**
 * @typedef {object} Listener
 * @property {() => void} opened
 * @property {(line: string) => void} heard
 * @property {(error: unknown) => void} lost It tries again by itself, unless it lacks the token.
 */

/** @param {unknown} error */
export function lacksToken(error) {
  return error instanceof Refusal && error.status === 401;
}

/** @param {ReadableStream<Uint8Array>} stream */
async function* linesOf(stream) {
  const reader = stream.getReader();
  const decoder = new TextDecoder();
  let rest = "";
  for (let piece; !(piece = await reader.read()).done;) {
    const lines = (rest + decoder.decode(piece.value, { stream: true })).split("\n");
    rest = lines.pop() ?? "";
    yield* lines;
  }
}

export class Session {
  /** Its number in `list`. Empty while it is not open. */
  client = "";
  /** Whether closing it would lose something, such as a chosen pane. */
  isUsed = false;
  #daemon;
  #listener;
  #query = "";
  #aborter = new AbortController();
  #retryMs = RETRY_MS_MIN;
  #retry = 0;
  /** @type {Promise<unknown>} */
  #lastSent = Promise.resolve();

  /**
   * @param {import("./daemon.js").Daemon} daemon
   * @param {Listener} listener
   */
  constructor(daemon, listener) {
    this.#daemon = daemon;
    this.#listener = listener;
  }

  async open() {
    this.close();
    const { signal } = (this.#aborter = new AbortController());
    const error = await this.#listen(signal).catch((/** @type {unknown} */ cause) => cause);
    if (!signal.aborted) this.fail(error);
  }

  close() {
    this.#aborter.abort();
    clearTimeout(this.#retry);
    this.client = "";
    this.isUsed = false;
  }

  /** @param {unknown} error */
  fail(error) {
    this.#listener.lost(error);
    this.close();
    if (lacksToken(error)) return;
    this.#retry = setTimeout(() => this.open(), this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, RETRY_MS_MAX);
  }

  /**
   * Requests can overtake each other, so each waits for the one before.
   * @param {string} commands
   */
  async send(commands) {
    if (!this.client) throw new Error("not connected");
    const path = `commands?${this.#query}`;
    const sent = this.#lastSent.then(() => this.#daemon.post(path, commands));
    this.#lastSent = sent.catch(() => {});
    this.isUsed = true;
    await sent;
  }

  /** @param {AbortSignal} signal */
  async #listen(signal) {
    this.#query = `session=${crypto.getRandomValues(new Uint32Array(3)).join("-")}`;
    const response = await this.#daemon.request(`watch?${this.#query}`, { signal });
    if (!response.body) return;
    this.client = response.headers.get("Lcdmux-Client") ?? "?";
    this.#retryMs = RETRY_MS_MIN;
    this.#listener.opened();
    for await (const line of linesOf(response.body)) this.#listener.heard(line);
  }
}
