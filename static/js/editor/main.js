// The editor: keys, clipboard, mouse and toolbar all end in `change`.

import { moveTo } from "../grid-keys.js";
import { Draft, say } from "./draft.js";
import { openMenu } from "./menu.js";
import { codeOf, placeOf, Selection } from "./selection.js";
import { Typing } from "./typing.js";
import { words } from "../words.js";

const DAYS_OFF = ["", "-", ".", "off", "lv", words("Lv").toLowerCase()];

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

/** Takes [cell, fields] pairs. A new shift shows at once, and the server's verdict follows. */
function change(pairs) {
  if (!pairs.length) return say("", words("Pick a cell first."));
  for (const [cell, fields] of pairs) {
    if (!("shift" in fields)) continue;
    const colour = toolbar.querySelector(`[data-set="${CSS.escape(fields.shift ?? "")}"]`)?.className ?? "";
    cell.className = `${cell.className.replace(/\bshift-\w+/, "")} ${colour} saving`;
    cell.textContent = fields.shift ?? "";
  }
  draft.submit({ changes: pairs.map(([cell, fields]) => ({ ...placeOf(cell), ...fields })) });
}

const setShift = (cells, shift) => change(cells.map((cell) => [cell, { shift }]));

function swap(a, b) {
  if (a === b || !a.dataset.date || !b.dataset.date) return;
  change([[a, { shift: codeOf(b) }], [b, { shift: codeOf(a) }]]);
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
    while (!draft.isSettled) await new Promise((resolve) => setTimeout(resolve, 50));
    openMenu(state.menuUrl, cell, (fields) => change([[cell, fields]]));
  },
};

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

grid.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
  if (event.key === "Enter" && typing.typed) finishTyping();
  else if (["Enter", " ", "ContextMenu"].includes(event.key)) commands.menu();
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
  commands[command]();
});

for (const name of ["copy", "cut"]) {
  document.addEventListener(name, (event) => {
    if (!grid.contains(document.activeElement)) return;
    event.preventDefault();
    const text = selection.rows.map((row) => row.map((cell) => codeOf(cell) ?? "").join("\t")).join("\n");
    event.clipboardData.setData("text/plain", `${text}\n`);
    if (name === "cut") setShift(selection.cells, null);
    else say("", words("Copied."));
  });
}

document.addEventListener("paste", (event) => {
  if (!grid.contains(document.activeElement) || !selection.cells.length) return;
  event.preventDefault();
  const lines = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "").split(/\r?\n/);
  const texts = lines.map((line) => line.split("\t").map((text) => text.trim()));
  const unknown = texts.flat().find((text) => !typing.find(text) && !DAYS_OFF.includes(text.toLowerCase()));
  if (unknown) return say("warn", words("Nothing was pasted: no shift has the code “{unknown}”.", { unknown }));
  const codes = texts.map((row) => row.map((text) => typing.find(text) ?? null));
  if (codes.flat().length === 1) return setShift(selection.cells, codes[0][0]);
  const [corner, matrix] = [selection.cells[0], selection.matrix];
  const top = matrix.findIndex((row) => row.includes(corner));
  const left = matrix[top].indexOf(corner);
  const pairs = codes.flatMap((row, y) => row.map((shift, x) => [matrix[top + y]?.[left + x], { shift }]));
  if (pairs.some(([cell]) => !cell)) return say("warn", words("Nothing was pasted: it would run off the edge of the grid."));
  change(pairs);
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
  if (button.dataset.command) commands[button.dataset.command]();
  else setShift(selection.cells, button.dataset.set || null);
});
selection.draw();
