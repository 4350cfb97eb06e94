// Requests to the daemon. docs/web.md describes the routes.

const PATIENCE_MS = 15000;

/** The daemon's own answer that it will not do something, as opposed to no answer. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} reason
   */
  constructor(status, reason) {
    super(reason);
    this.status = status;
  }
}

/** @param {unknown} error */
export function explain(error) {
  return error instanceof Refusal ? error.message : "the daemon does not answer";
}

/**
 * The `KEY=VALUE` words of a line.
 * @param {string[]} words
 * @returns {Record<string, string>}
 */
export function fieldsOf(words) {
  return Object.fromEntries(words.map((word) => word.split(/=(.*)/, 2)));
}

export class Daemon {
  token = "";

  /**
   * @param {string} path
   * @param {RequestInit} options
   */
  async request(path, options) {
    // A header holds bytes, and the daemon compares those of UTF-8.
    const bytes = String.fromCharCode(...new TextEncoder().encode(this.token));
    const headers = new Headers(bytes ? { Authorization: `Bearer ${bytes}` } : {});
    const response = await fetch(path, { ...options, headers });
    if (!response.ok) {
      // What is too large is refused by libevent, in HTML.
      const reason = response.status === 413 ? "that is too much at once" : await response.text();
      throw new Refusal(response.status, reason.trim());
    }
    return response;
  }

  /**
   * @param {string} path
   * @param {string} body
   */
  async post(path, body) {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    return (await this.request(path, { method: "POST", body, signal })).text();
  }

  /**
   * Runs one command in a session of its own, and returns its data lines as words.
   * @param {string} command
   */
  async ask(command) {
    const lines = (await this.post("commands", command)).trimEnd().split("\n");
    const ending = lines.pop() ?? "";
    if (ending !== "success") throw new Refusal(200, ending);
    return lines.map((line) => line.split(" "));
  }
}
