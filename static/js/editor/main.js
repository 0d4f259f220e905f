// The editor: keys, clipboard, mouse and toolbar all end in `change`.

import { moveTo } from "../grid-keys.js";
import { watchClipboard } from "./clipboard.js";
import { Draft, say } from "./draft.js";
import { isMenuOpen, openMenu } from "./menu.js";
import { dutyOf, isElsewhere, placeOf, Selection } from "./selection.js";
import { Typing } from "./typing.js";
import { words } from "../words.js";

const state = JSON.parse(document.getElementById("editor-state").textContent);
const codes = state.codes.join(", ");
const grid = document.querySelector("#grid table");
const toolbar = document.querySelector(".toolbar");
const selection = new Selection(grid);
const typing = new Typing(state.codes);
const draft = new Draft(state, grid, () => {
  if (!selection.anchor.isConnected) selection.anchor = selection.cursor;
  selection.draw();
});
let mode = null; // "swap" or "extend": what the next cell that she picks is for
let typedInto = [];
let dragged = null;

/** Takes [cell, fields] pairs. A new duty shows at once, and the server's verdict follows. */
function change(pairs, revision = state.revision) {
  typing.typed = ""; // or a code that she had begun would replace this when she moves on
  if (!pairs.length) return say("", words("Pick a cell first."));
  for (const [cell, fields] of pairs) {
    if ("shift" in fields || fields.work) showAtOnce(cell, fields);
  }
  draft.submit({ revision, changes: pairs.map(([cell, fields]) => ({ ...placeOf(cell), ...fields })) });
}

function showAtOnce(cell, { shift, work }) {
  const colour = work ? "other-work" : toolbar.querySelector(`[data-set="${CSS.escape(shift ?? "")}"]`)?.className;
  cell.className = `${cell.className.replace(/\b(shift-\w+|other-work)/, "")} ${colour ?? ""} saving`;
  cell.textContent = work ? "•" : (shift ?? "");
  if (work) cell.dataset.work = JSON.stringify(work);
  else delete cell.dataset.work;
}

const setShift = (cells, shift) => change(cells.map((cell) => [cell, { shift }]));

function swap(a, b) {
  if (a === b || !a.dataset.date || !b.dataset.date) return;
  if (isElsewhere(a) || isElsewhere(b)) return say("warn", words("Work that is done elsewhere cannot be moved from here."));
  change([[a, dutyOf(b)], [b, dutyOf(a)]]);
}

function setMode(wanted) {
  mode = wanted;
  for (const button of toolbar.querySelectorAll("[aria-pressed]")) {
    button.ariaPressed = String(button.dataset.command === mode);
  }
  if (mode === "swap") say("", words("Now pick the cell to swap with."));
  else if (mode) say("", words("Now pick the cell to select to."));
}

const commands = {
  undo: () => draft.submit({ action: "undo" }),
  redo: () => draft.submit({ action: "redo" }),
  swap: () => setMode(mode === "swap" ? null : "swap"),
  extend: () => setMode(mode === "extend" ? null : "extend"),
  pin() {
    const pinned = !selection.cells.every((cell) => cell.matches(".pinned"));
    change(selection.cells.map((cell) => [cell, { pinned }]));
  },
  async menu() {
    const cell = selection.cursor;
    if (!cell.dataset.date) return say("", words("Pick a cell first."));
    await draft.settled();
    openMenu(state.menuUrl, cell, (fields, revision) => {
      change([[cell, fields]], revision);
      return draft.settled();
    });
  },
};

function run(command) {
  finishTyping();
  commands[command]();
}

function finishTyping() {
  const typed = typing.typed;
  const code = typing.finish();
  if (code) setShift(typedInto, code);
  else if (typed) say("warn", words("“{typed}” is not a whole code, so nothing was changed.", { typed }));
}

function type(key) {
  typedInto = selection.cells;
  const { code, unknown, choices } = typing.add(key);
  if (code) setShift(typedInto, code);
  else if (unknown) say("warn", words("No shift has the code “{unknown}”. The codes are {codes}.", { unknown, codes }));
  else if (choices.length) {
    const fields = { typed: typing.typed, codes: choices.join(", ") };
    say("", words("{typed}… could be {codes}. Type on, or press Enter.", fields));
  }
}

grid.addEventListener("cellmove", ({ detail: { from, cell, isExtending } }) => {
  finishTyping();
  if (!isExtending && mode !== "extend") selection.anchor = cell;
  if (mode === "swap") swap(from, cell);
  setMode(null);
  selection.draw();
});

grid.addEventListener("focusout", (event) => {
  if (!grid.contains(event.relatedTarget) && !toolbar.contains(event.relatedTarget)) finishTyping();
});

grid.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
  if (event.key === "Enter" && typing.typed) finishTyping();
  else if (["Enter", " ", "ContextMenu"].includes(event.key)) run("menu");
  else if (event.key === "Escape" || (event.key === "Backspace" && typing.typed)) {
    typing.clear();
    setMode(null);
    say("", words("Nothing was changed."));
  } else if (event.key === "Delete" || event.key === "Backspace") setShift(selection.cells, null);
  else if (event.key.length === 1) type(event.key);
  else return;
  event.preventDefault();
});

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.target.closest("input, textarea, dialog")) return;
  const command = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  if (!command) return;
  event.preventDefault();
  run(command);
});

grid.addEventListener("pointerdown", (event) => {
  const cell = event.target.closest("[data-date]");
  const isMouse = event.pointerType === "mouse";
  dragged = isMouse && event.button === 0 && !event.shiftKey ? cell : null;
  grid.toggleAttribute("data-retapped", !isMouse && !mode && cell === document.activeElement);
});
grid.addEventListener("pointerover", (event) => {
  grid.querySelector(".drop-here")?.classList.remove("drop-here");
  if (dragged && event.target !== dragged) event.target.closest("[data-date]")?.classList.add("drop-here");
});
document.addEventListener("pointerup", () => {
  const target = grid.querySelector(".drop-here");
  target?.classList.remove("drop-here");
  if (dragged && target) {
    finishTyping();
    swap(dragged, target);
    moveTo(grid, target);
  }
  dragged = null;
});
grid.addEventListener("pointerleave", () => grid.querySelector(".drop-here")?.classList.remove("drop-here"));
grid.addEventListener("click", () => grid.hasAttribute("data-retapped") && commands.menu());
for (const name of ["dblclick", "contextmenu"]) {
  grid.addEventListener(name, (event) => {
    const cell = event.target.closest("[data-date]");
    if (!cell) return;
    event.preventDefault();
    moveTo(grid, cell);
    commands.menu();
  });
}

toolbar.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (!button) return;
  selection.cursor.focus({ preventScroll: true });
  if (button.dataset.command) run(button.dataset.command);
  else setShift(selection.cells, button.dataset.set || null);
});

document.getElementById("held").addEventListener("click", (event) => {
  const button = event.target.closest("[data-settle]");
  if (!button || event.detail > 1) return; // a double click's second half would settle the line that moves up
  const own = button.closest("[data-held]");
  const lines = own ? [own] : [...document.querySelectorAll("[data-held]")];
  draft.submit({ action: button.dataset.settle, held: lines.map((line) => Number(line.dataset.held)) });
  selection.cursor.focus({ preventScroll: true });
});

// A search that ends reloads the page. That waits until nothing of hers would be lost by it.
document.addEventListener("htmx:beforeOnLoad", (event) => {
  const isAtWork = isMenuOpen() || typing.typed || !draft.isSettled || !document.getElementById("unsaved").hidden;
  if (isAtWork && event.detail.xhr.getResponseHeader("HX-Redirect")) event.preventDefault();
});

watchClipboard({ grid, selection, typing, change });
selection.draw();
