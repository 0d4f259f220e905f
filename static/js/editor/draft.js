// Sends commands one at a time, each with the revision that she saw as she made it, and shows what comes back.

import { send, signInLink } from "../api.js";
import { words } from "../words.js";

const POLL_MS = 4000;
const RETRY_MS = 2000;
const MOST_CELLS_NAMED = 5;

export class Draft {
  #queue = [];
  #isBusy = false;
  #page = crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
  #sent = 0;

  /** `shown` is called after the page has been brought up to date. */
  constructor(state, grid, shown) {
    Object.assign(this, { state, grid, shown });
    setInterval(() => document.hidden || this.#poll(), POLL_MS);
    addEventListener("beforeunload", (event) => this.#queue.length && event.preventDefault());
  }

  get isSettled() {
    return this.#queue.length === 0;
  }

  async settled() {
    while (!this.isSettled) await new Promise((resolve) => setTimeout(resolve, 50));
  }

  submit(command) {
    this.#queue.push({ revision: this.state.revision, page: this.#page, number: ++this.#sent, ...command });
    this.#next();
  }

  async #next() {
    if (this.#isBusy || this.isSettled) return;
    this.#isBusy = true;
    if (!statusLine.matches(".bad")) say("", words("Saving…"));
    const command = this.#queue[0];
    const { outcome, answer } = await send(this.state.url, command);
    if (outcome === "offline" || outcome === "signed-out") {
      const link = Object.assign(signInLink(), { target: "_blank", textContent: words("Sign in again in a new tab") });
      const advice = words("Keep this page open, and your changes will be saved.");
      if (outcome === "offline") say("bad", words("No connection."), " ", advice);
      else say("bad", words("Your sign-in has expired."), " ", advice, " ", link);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    } else {
      this.#queue.shift();
      if (outcome === "refused") this.#refused(command, answer);
      else if (this.isSettled) this.#saved(command, answer);
    }
    this.#isBusy = false;
    this.#next();
  }

  #saved(command, answer) {
    const before = new Set(breaches());
    this.#show(answer, !command.action);
    const added = breaches().filter((text) => !before.has(text));
    const inPart = document.querySelector(".held:not([hidden])") && words("That is saved, but not the changes listed below.");
    if (!added.length) return say(inPart ? "warn" : "good", answer.message || inPart || words("✓ Saved"));

    const fields = { breach: added[0], count: added.length - 1 };
    const warning =
      added.length > 1
        ? words("It breaks a must. {breach}, and {count} more.", fields)
        : words("It breaks a must. {breach}.", fields);
    say("warn", answer.message || inPart || words("Saved."), " ", warning);
  }

  /** The site lists a held edit itself. Any other refusal is listed here, where her next key cannot hide it. */
  #refused(command, answer) {
    const reason = answer.message ?? answer.error;
    if (!answer.is_held && command.changes) listUnsaved(this.#cellsOf(command), reason);
    say("bad", reason);
    if (!this.isSettled) return;
    if (answer.grid) return this.#show(answer, true);
    this.state.stamp = ""; // the grid still shows what was refused
    this.#poll();
  }

  #cellsOf(command) {
    const names = command.changes.slice(0, MOST_CELLS_NAMED).map(({ nurse, date, note }) => {
      const name = this.grid.querySelector(`[data-nurse="${nurse}"] th`)?.textContent ?? "";
      const day = new Date(`${date}T12:00`).toLocaleDateString(document.documentElement.lang, { day: "numeric", month: "short" });
      return note ? `${name}, ${day} (${note})` : `${name}, ${day}`;
    });
    return names.join("; ") + (command.changes.length > MOST_CELLS_NAMED ? "; …" : "");
  }

  async #poll() {
    if (!this.isSettled) return;
    const sent = this.#sent;
    const { url, revision, stamp } = this.state;
    const response = await fetch(`${url}&since=${revision}&stamp=${stamp}`).catch(() => null);
    if (response?.status !== 200 || response.redirected) return;
    const answer = await response.json();
    if (sent !== this.#sent || answer.revision < this.state.revision) return;

    const before = verdict();
    this.#show(answer, true);
    this.state.stamp = answer.stamp;
    replace("above", answer.above);
    if (answer.message) say("warn", answer.message);
    else if (verdict() !== before) say("warn", words("The unit has changed, so the roster has been judged again."));
  }

  #show(answer, marksChanges) {
    if (answer.revision !== this.state.revision) document.getElementById("conflict")?.remove();
    this.state.revision = answer.revision;
    document.querySelectorAll('[name="revision"]').forEach((input) => (input.value = answer.revision));
    const fresh = parsed(answer.grid);
    patch(this.grid, fresh.querySelector("table"), marksChanges);
    document.querySelector("#grid .legend").replaceWith(fresh.querySelector(".legend"));
    for (const part of ["verdict", "quality", "report", "held"]) replace(part, answer[part]);
    for (const command of ["undo", "redo"]) {
      Object.assign(document.querySelector(`[data-command="${command}"]`), {
        disabled: !answer[command],
        title: answer[command] ?? "",
      });
    }
    this.shown();
  }
}

const unsaved = document.getElementById("unsaved");

function listUnsaved(cells, reason) {
  unsaved.querySelector("ul").append(Object.assign(document.createElement("li"), { textContent: `${cells}: ${reason}` }));
  unsaved.hidden = false;
}

unsaved.querySelector("button").addEventListener("click", () => {
  unsaved.querySelector("ul").replaceChildren();
  unsaved.hidden = true;
});

const statusLine = document.getElementById("editor-status");

export function say(tone, ...parts) {
  statusLine.className = tone;
  statusLine.replaceChildren(...parts);
}

const breaches = () => [...document.querySelectorAll("#broken .go-to")].map((item) => item.textContent);

const verdict = () => document.getElementById("verdict").textContent.trim();

const lastShown = {};

/** A part that has not changed is left alone, with her focus and whatever she has unfolded in it. */
function replace(id, html) {
  if (lastShown[id] !== html) document.getElementById(id).replaceChildren(parsed(html));
  lastShown[id] = html;
}

function parsed(html) {
  return Object.assign(document.createElement("template"), { innerHTML: html }).content;
}

/** Changes cells in place, so that the focus and the selection stay. Someone else's changes are marked. */
function patch(grid, fresh, marksChanges) {
  const shape = (table) => [...table.rows].map((row) => `${row.dataset.nurse}:${row.cells.length}`).join();
  if (shape(grid) !== shape(fresh)) {
    grid.replaceChildren(...fresh.children);
    (grid.querySelector("[data-date]") ?? grid.rows[0].cells[0]).tabIndex = 0;
    return;
  }
  const cells = grid.querySelectorAll("td, th");
  fresh.querySelectorAll("td, th").forEach((wanted, index) => {
    const cell = cells[index];
    const differs = cell.textContent !== wanted.textContent;
    if (differs || cell.childElementCount !== wanted.childElementCount) cell.innerHTML = wanted.innerHTML;
    if (marksChanges && differs && cell.dataset.date && !cell.matches(".saving")) wanted.classList.add("changed");
    for (const name of ["class", "aria-label", "title", "data-duties", "data-spelling"]) {
      const value = wanted.getAttribute(name);
      if (value === null) cell.removeAttribute(name);
      else if (cell.getAttribute(name) !== value) cell.setAttribute(name, value);
    }
  });
}
