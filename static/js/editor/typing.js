// Turns keystrokes into a shift's code, which counts as soon as no other code could be meant.

const TAIL_MS = 1000;

export class Typing {
  typed = "";
  #tail = { text: "", until: 0 };

  constructor(codes) {
    this.codes = codes;
  }

  /** Whether the key is the next letter of a code that has just been taken, and so not the start of another. */
  awaits(key) {
    return Date.now() < this.#tail.until && same(this.#tail.text.slice(0, 1), key);
  }

  swallows(key) {
    if (!this.awaits(key)) return false;
    this.#tail = { text: this.#tail.text.slice(1), until: Date.now() + TAIL_MS };
    return true;
  }

  goesOnWith(key) {
    const typed = this.typed + key;
    return Boolean(this.typed) && this.codes.some((code) => same(code.slice(0, typed.length), typed));
  }

  /** Gives {code} once it is certain, {unknown} if none starts so, and else {choices}. */
  add(key) {
    const typed = this.typed + key;
    const choices = this.codes.filter((code) => same(code.slice(0, typed.length), typed));
    this.clear();
    if (choices.length === 0) return { unknown: typed };
    if (choices.length > 1) {
      this.typed = typed;
      return { choices };
    }
    this.#tail = { text: choices[0].slice(typed.length), until: Date.now() + TAIL_MS };
    return { code: choices[0] };
  }

  /** Ends what was typed, and gives the code that it spells, if any. */
  finish() {
    const code = this.find(this.typed);
    this.clear();
    return code;
  }

  find(text) {
    return this.codes.find((code) => code === text) ?? this.codes.find((code) => same(code, text));
  }

  clear() {
    this.typed = "";
    this.#tail.until = 0;
  }
}

const same = (a, b) => a.toLowerCase() === b.toLowerCase();
