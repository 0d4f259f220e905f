// A cell's menu. The server writes it, with what each choice would break or cost.

import { say } from "./draft.js";
import { placeOf } from "./selection.js";
import { words } from "../words.js";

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
  function choose(fields) {
    save(fields);
    dialog.close();
  }
  dialog.onclose = () => save();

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
  onSubmit(details, () => choose({}));
  watchWork(dialog.querySelector("form[data-work]"), choose);

  for (const link of dialog.querySelectorAll("a")) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      save().then(() => location.assign(link.href));
    });
  }
  for (const form of dialog.querySelectorAll('[method="post"]')) onSubmit(form, () => save().then(() => form.submit()));
  if (!dialog.open) dialog.showModal();
}

function watchWork(form, choose) {
  const { start, end } = form.elements;
  form.addEventListener("input", () => {
    end.setCustomValidity(start.value === end.value ? words("It starts and ends at the same time.") : "");
  });
  onSubmit(form, (work) => choose({ work }));
}

function onSubmit(form, handle) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    handle(Object.fromEntries(new FormData(form)));
  });
}

dialog.addEventListener("click", (event) => {
  const box = dialog.getBoundingClientRect();
  const { clientX: x, clientY: y } = event;
  const isOutside = x < box.left || x > box.right || y < box.top || y > box.bottom;
  if (event.target === dialog && isOutside) dialog.close();
});
