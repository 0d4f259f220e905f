// A cell's menu. The server writes it, with what each choice would break or cost.

import { say } from "./draft.js";
import { watchShifts, watchWork } from "./duties.js";
import { placeOf } from "./selection.js";
import { words } from "../words.js";

const IN_CHARGE = 1; // its number as a position
const dialog = document.getElementById("cell-menu");

export const isMenuOpen = () => dialog.open;

/** Calls `change` with what she chose for the cell, and the revision that the menu showed. It resolves once saved. */
export async function openMenu(url, cell, change) {
  const response = await fetch(`${url}?${new URLSearchParams(placeOf(cell))}`).catch(() => null);
  if (!response?.ok || response.redirected) return say("bad", words("The choices could not be loaded. Reload the page."));
  dialog.innerHTML = await response.text();
  const details = dialog.querySelector("[data-details]");
  const note = details.elements.note;

  // However she leaves the menu, a note that she has typed goes with it.
  async function save(fields = {}) {
    const all = note.value === note.defaultValue ? fields : { ...fields, note: note.value };
    note.defaultValue = note.value;
    if (Object.keys(all).length) await change(all, Number(details.dataset.revision));
  }
  const shifts = dialog.querySelector("[data-shifts]");
  let newPositions = shifts ? watchShifts(shifts, choose) : () => ({});
  function leave(fields = {}) {
    const isWholeCell = ["shift", "shifts", "work"].some((name) => name in fields);
    const all = isWholeCell ? fields : { ...newPositions(), ...fields };
    newPositions = () => ({});
    return save(all);
  }
  function choose(fields) {
    leave(fields);
    dialog.close();
  }
  dialog.onclose = () => leave();

  const options = [...dialog.querySelectorAll("[data-set]")];
  options.forEach((option, index) => {
    option.addEventListener("click", () => choose({ shift: option.dataset.set || null }));
    option.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      options.at((index + step) % options.length).focus();
    });
  });
  for (const box of details.querySelectorAll('[type="checkbox"]')) {
    box.addEventListener("change", () => save({ [box.name]: box.checked }));
  }
  if (details.elements.in_charge) {
    // The tick is saved at once, so the form of shifts must not take it back.
    details.elements.in_charge.addEventListener("change", ({ target }) => {
      const positions = [...shifts.querySelectorAll('[name="position"]')];
      positions.forEach((input) => (input.value = target.checked && input === positions.at(-1) ? IN_CHARGE : ""));
    });
  }
  onSubmit(details, () => choose({}));
  watchWork(dialog.querySelector("form[data-work]"), choose);

  for (const link of dialog.querySelectorAll("a")) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      leave().then(() => location.assign(link.href));
    });
  }
  for (const form of dialog.querySelectorAll('[method="post"]')) onSubmit(form, () => leave().then(() => form.submit()));
  if (!dialog.open) dialog.showModal();
}

function onSubmit(form, handle) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    handle();
  });
}

dialog.addEventListener("click", (event) => {
  const box = dialog.getBoundingClientRect();
  const { clientX: x, clientY: y } = event;
  const isOutside = x < box.left || x > box.right || y < box.top || y > box.bottom;
  if (event.target === dialog && isOutside) dialog.close();
});
