// Holds a sheet's changes on the phone until the site has confirmed them.
// A change has a key: a day, "note", or one of the orders "fill" and "done".

import { send } from "./api.js";

const RETRY_MS = 3000;
const MOST_SEEN = 8;
const PREFIX = `wishes:${document.body.dataset.user}:`;

export const outboxKey = (kind) => `${PREFIX}${kind}:${location.pathname}`;

/** Of all her outboxes on this device. */
export function outboxKeys() {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  } catch {
    return [];
  }
}

export class Outbox {
  changes = {}; // to be sent
  overtaken = {}; // not saved, as the sheet had been changed elsewhere; they wait for her choice
  #seen = {}; // for each change, the values that it is meant to replace
  #stored;
  #isSending = false;
  #timer;

  /** `listener` hears (outcome, answer, changes sent) after each try, and ("sending") before it. */
  constructor(key, listener) {
    Object.assign(this, { key, listener });
    [, this.kind, this.path] = key.slice(PREFIX.length).match(/^(\w*):?(.*)$/);
    this.#stored = read(key);
    const { changes, overtaken, seen, days, ...rest } = JSON.parse(this.#stored) ?? {};
    this.changes = changes ?? { ...days, ...rest }; // the second is as version 0.1.0 kept them
    this.overtaken = overtaken ?? {};
    this.#seen = seen ?? {};
    addEventListener("online", () => this.flush());
    addEventListener("beforeunload", (event) => {
      if (!this.isEmpty && !this.#keep()) event.preventDefault();
    });
  }

  get isEmpty() {
    return Object.keys({ ...this.changes, ...this.overtaken }).length === 0;
  }

  /** Keeps a change without sending it yet. `saved` is what the site last said that the key holds. */
  hold(key, value, saved) {
    if (!(key in this.changes) && saved !== undefined) this.#seen[key] = [saved];
    this.changes[key] = value;
    delete this.overtaken[key];
    this.#keep(true);
  }

  /** Drops what is overtaken, and unless `onlyOvertaken` all the rest. */
  discard(onlyOvertaken = false) {
    this.overtaken = {};
    if (!onlyOvertaken) [this.changes, this.#seen] = [{}, {}];
    this.#keep(true);
  }

  async flush() {
    clearTimeout(this.#timer);
    if (this.#isSending || !Object.keys(this.changes).length) return;
    this.#isSending = true;
    this.listener("sending");

    // It may be saved though the answer is lost, so from now on its value is no stranger's.
    const sent = structuredClone(this.changes);
    for (const [key, [first, ...later]] of Object.entries(this.#seen)) {
      this.#seen[key] = [first, ...later.filter((value) => !same(value, sent[key])).slice(2 - MOST_SEEN), sent[key]];
    }
    this.#keep();
    const { note, fill, done, ...days } = sent;
    const { outcome, answer } = await send(this.path, { days, note, fill, kind: this.kind, seen: this.#seen });
    this.#isSending = false;

    if (outcome === "ok") this.#forget(sent, answer);
    this.listener(outcome, answer, sent);
    if (outcome === "ok") this.flush();
    else if (outcome !== "refused") this.#timer = setTimeout(() => this.flush(), RETRY_MS);
  }

  // What she changed again while this was on its way stays.
  #forget(sent, answer) {
    for (const key of Object.keys(sent).filter((each) => each in this.changes)) {
      const isOvertaken = answer.overtaken.includes(key);
      if (isOvertaken) this.overtaken[key] = this.changes[key];
      if (isOvertaken || same(this.changes[key], sent[key])) {
        delete this.changes[key];
        delete this.#seen[key];
      } else if (key in this.#seen) this.#seen[key] = [key === "note" ? answer.note : (answer.days[key] ?? {})];
    }
    this.#keep();
  }

  /** Another tab may have written since. Only something that she has just done here replaces that. */
  #keep(isHerDoing = false) {
    if (!isHerDoing && read(this.key) !== this.#stored) return true;
    const text = this.isEmpty ? null : JSON.stringify({ changes: this.changes, overtaken: this.overtaken, seen: this.#seen });
    if (!write(this.key, text)) return false;
    this.#stored = text;
    return true;
  }
}

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

// Private browsing can refuse storage. The changes then live only as long as the page.
function read(key) {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

function write(key, text) {
  try {
    if (text) localStorage.setItem(key, text);
    else localStorage.removeItem(key);
    return true;
  } catch {
    return false;
  }
}
