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
  post(path, body) {
    return this.request(path, { method: "POST", body, signal: AbortSignal.timeout(PATIENCE_MS) });
  }

  /**
   * Runs commands in a session of their own, and returns all their data lines as words.
   * @param {string[]} commands
   */
  async ask(...commands) {
    const reply = await this.post("commands", commands.join("\n"));
    const lines = (await reply.text()).trimEnd().split("\n");
    const data = lines.filter((line) => line !== "success");
    if (lines.length - data.length !== commands.length) {
      throw new Refusal(200, data.find((line) => line.startsWith("huh?")) ?? "the reply was cut");
    }
    return data.map((line) => line.split(" "));
  }
}
