// Sends commands one at a time, each on the revision that the last one made, and shows what comes back.

import { send, signInLink } from "../api.js";
import { words } from "../words.js";

const POLL_MS = 4000;
const RETRY_MS = 2000;

export class Draft {
  #queue = [];
  #isBusy = false;

  /** `shown` is called after the page has been brought up to date. */
  constructor(state, grid, shown) {
    Object.assign(this, { state, grid, shown });
    setInterval(() => this.#poll(), POLL_MS);
    addEventListener("beforeunload", (event) => this.#queue.length && event.preventDefault());
  }

  get isSettled() {
    return this.#queue.length === 0;
  }

  submit(command) {
    this.#queue.push(command);
    this.#next();
  }

  async #next() {
    if (this.#isBusy || this.isSettled) return;
    this.#isBusy = true;
    if (!statusLine.matches(".bad")) say("", words("Saving…"));
    const command = this.#queue[0];
    const { outcome, answer } = await send(this.state.url, { revision: this.state.revision, ...command });
    if (outcome === "offline" || outcome === "signed-out") {
      const link = Object.assign(signInLink(), { target: "_blank", textContent: words("Sign in again in a new tab") });
      const advice = words("Keep this page open, and your changes will be saved.");
      if (outcome === "offline") say("bad", words("No connection."), " ", advice);
      else say("bad", words("Your sign-in has expired."), " ", advice, " ", link);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    } else if (outcome === "refused") {
      this.#queue = []; // what followed was made on top of it
      if (answer.grid) this.#show(answer, true);
      say("bad", answer.message ?? answer.error);
    } else {
      this.#queue.shift();
      this.state.revision = answer.revision;
      if (this.isSettled) this.#saved(answer);
    }
    this.#isBusy = false;
    this.#next();
  }

  #saved(answer) {
    const before = new Set(breaches());
    this.#show(answer, false);
    const added = breaches().filter((text) => !before.has(text));
    if (!added.length) return say("good", answer.message || words("✓ Saved"));

    const fields = { breach: added[0], count: added.length - 1 };
    const warning =
      added.length > 1
        ? words("It breaks a must. {breach}, and {count} more.", fields)
        : words("It breaks a must. {breach}.", fields);
    say("warn", answer.message || words("Saved."), " ", warning);
  }

  async #poll() {
    if (!this.isSettled || document.hidden) return;
    const revision = this.state.revision;
    const response = await fetch(`${this.state.url}&since=${revision}`).catch(() => null);
    if (response?.status !== 200 || response.redirected) return;
    const answer = await response.json();
    if (!this.isSettled || revision !== this.state.revision) return;
    this.#show(answer, true);
    say("warn", answer.message);
  }

  #show(answer, isTheirs) {
    this.state.revision = answer.revision;
    document.querySelectorAll('[name="revision"]').forEach((input) => (input.value = answer.revision));
    const fresh = parsed(answer.grid);
    patch(this.grid, fresh.querySelector("table"), isTheirs);
    document.querySelector("#grid .legend").replaceWith(fresh.querySelector(".legend"));
    for (const part of ["verdict", "quality", "report"]) {
      document.getElementById(part).replaceChildren(parsed(answer[part]));
    }
    for (const command of ["undo", "redo"]) {
      Object.assign(document.querySelector(`[data-command="${command}"]`), {
        disabled: !answer[command],
        title: answer[command] ?? "",
      });
    }
    this.shown();
  }
}

const statusLine = document.getElementById("editor-status");

export function say(tone, ...parts) {
  statusLine.className = tone;
  statusLine.replaceChildren(...parts);
}

const breaches = () => [...document.querySelectorAll("#broken .go-to")].map((item) => item.textContent);

function parsed(html) {
  return Object.assign(document.createElement("template"), { innerHTML: html }).content;
}

/** Changes cells in place, so that the focus and the selection stay. Someone else's changes are marked. */
function patch(grid, fresh, isTheirs) {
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
    if (differs) cell.innerHTML = wanted.innerHTML;
    if (isTheirs && differs && cell.dataset.date) wanted.classList.add("changed");
    for (const name of ["class", "aria-label", "title"]) {
      const value = wanted.getAttribute(name);
      if (value === null) cell.removeAttribute(name);
      else if (cell.getAttribute(name) !== value) cell.setAttribute(name, value);
    }
  });
}
