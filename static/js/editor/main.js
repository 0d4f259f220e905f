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

// After & she types a second shift, and after @ a position.
const signs = {
  "&": { typing: new Typing(state.codes), fields: (code) => ({ second_shift: code }) },
  "@": { typing: new Typing(Object.keys(state.positions)), fields: (name) => ({ position: state.positions[name] }) },
};
const plain = { typing, fields: (shift) => ({ shift }) };
let entry = plain;
let tail = typing; // which of them may still be sent the rest of a word that it has taken
const isTyping = () => entry !== plain || Boolean(typing.typed);
const draft = new Draft(state, grid, () => {
  if (!selection.anchor.isConnected) selection.anchor = selection.cursor;
  selection.draw();
});
let mode = null; // "swap" or "extend": what the next cell that she picks is for
let typedInto = [];
let dragged = null;

/** Takes [cell, fields] pairs. A new duty shows at once, and the server's verdict follows. */
function change(pairs, revision = state.revision) {
  entry.typing.typed = ""; // or a code that she had begun would replace this when she moves on
  entry = plain;
  if (!pairs.length) return say("", words("Pick a cell first."));
  for (const [cell, fields] of pairs) {
    if ("shift" in fields || fields.shifts || fields.work) showAtOnce(cell, fields);
  }
  draft.submit({ revision, changes: pairs.map(([cell, fields]) => ({ ...placeOf(cell), ...fields })) });
}

function showAtOnce(cell, { shift, shifts, work, other_work: otherWork = work ? [work] : [] }) {
  const codes = shifts?.map((each) => each.shift) ?? (shift ? [shift] : []);
  const button = toolbar.querySelector(`[data-set="${CSS.escape(codes[0]?.split(/[&@ ]/)[0] ?? "")}"]`);
  const colour = !codes.length && otherWork.length ? "other-work" : button?.className;
  cell.className = `${cell.className.replace(/\b(shift-\w+|other-work)/, "")} ${colour ?? ""} saving`;
  cell.textContent = codes.join("&") || (otherWork.length ? "•" : "");
  delete cell.dataset.spelling;
  if (shifts || otherWork.length) cell.dataset.duties = JSON.stringify({ shifts: shifts ?? [], other_work: otherWork });
  else delete cell.dataset.duties;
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

function enter(code) {
  const fields = entry.fields(code);
  change(typedInto.map((cell) => [cell, fields]));
}

function finishTyping() {
  const typed = entry.typing.typed;
  const code = entry.typing.finish();
  if (code) enter(code);
  else if (typed) say("warn", words("“{typed}” is not a whole code, so nothing was changed.", { typed }));
  entry = plain;
  tail = typing;
}

function type(key) {
  if (entry === plain && tail.swallows(key)) return;
  if (signs[key] && !entry.typing.goesOnWith(key)) return begin(key);

  typedInto = selection.cells;
  tail = entry.typing;
  const { code, unknown, choices } = entry.typing.add(key);
  if (code) enter(code);
  else if (unknown) {
    const positions = entry.typing.codes.join(", ");
    if (entry === signs["@"]) say("warn", words("No position starts with “{unknown}”. They are {positions}.", { unknown, positions }));
    else say("warn", words("No shift has the code “{unknown}”. The codes are {codes}.", { unknown, codes }));
    entry = plain;
  } else {
    const fields = { typed: entry.typing.typed, codes: choices.join(", ") };
    say("", words("{typed}… could be {codes}. Type on, or press Enter.", fields));
  }
}

function begin(sign) {
  finishTyping();
  entry = signs[sign];
  const choices = entry.typing.codes.join(", ");
  if (sign === "&") say("", words("Type the second shift: {choices}.", { choices }));
  else say("", words("Type the position: {choices}.", { choices }));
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
  const isSign = event.key in signs; // on many keyboards, @ needs AltGr or Option
  if (((event.ctrlKey || event.metaKey || event.altKey) && !isSign) || event.defaultPrevented) return;
  if (event.key === "Enter" && isTyping()) finishTyping();
  else if (event.key === " " && (entry.typing.goesOnWith(" ") || tail.awaits(" "))) type(" ");
  else if (["Enter", " ", "ContextMenu"].includes(event.key)) run("menu");
  else if (event.key === "Escape" || (event.key === "Backspace" && isTyping())) {
    entry.typing.clear();
    entry = plain;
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
  const isAtWork = isMenuOpen() || isTyping() || !draft.isSettled || !document.getElementById("unsaved").hidden;
  if (isAtWork && event.detail.xhr.getResponseHeader("HX-Redirect")) event.preventDefault();
});

watchClipboard({ grid, selection, typing, change });
selection.draw();
