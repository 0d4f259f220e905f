// A cell's menu. The server writes it, with what each choice would break or cost.

import { say } from "./draft.js";
import { placeOf } from "./selection.js";
import { words } from "../words.js";

const dialog = document.getElementById("cell-menu");

/** Calls `change` with what she chose for the cell. */
export async function openMenu(url, cell, change) {
  const response = await fetch(`${url}?${new URLSearchParams(placeOf(cell))}`).catch(() => null);
  if (!response?.ok || response.redirected) return say("bad", words("The choices could not be loaded. Reload the page."));
  dialog.innerHTML = await response.text();
  const choose = (fields) => {
    dialog.close();
    change(fields);
  };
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
  const details = dialog.querySelector("[data-details]");
  for (const box of details.querySelectorAll('[type="checkbox"]')) {
    box.addEventListener("change", () => change({ [box.name]: box.checked }));
  }
  onSubmit(details, ({ note }) => choose({ note }));
  onSubmit(dialog.querySelector("[data-work]"), (work) => choose({ work }));
  if (!dialog.open) dialog.showModal();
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
