// Small comforts for forms.

import { words } from "./words.js";

// Shows the parts of a form that go with what has been chosen.
for (const form of document.forms) {
  const parts = form.querySelectorAll("[data-switch]");
  const update = () => {
    for (const part of parts) {
      part.hidden = !part.dataset.values.split(" ").includes(form.elements[part.dataset.switch].value);
    }
  };
  form.addEventListener("change", update);
  update();
}

// In the cover table, a blank day shows the figure that it takes from "Every day".
for (const row of document.querySelectorAll("[data-inherits] tr")) {
  const [usual, ...days] = row.querySelectorAll("input");
  const update = () => days.forEach((day) => (day.placeholder = usual.value));
  usual?.addEventListener("input", update);
  update();
}

for (const select of document.querySelectorAll("[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...select.options].some((option) => option.value === zone)) select.value = zone;
}

for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", async () => {
    const input = document.getElementById(button.dataset.copy);
    input.select();
    try {
      await navigator.clipboard.writeText(input.value);
      button.textContent = words("Copied");
    } catch {
      button.textContent = words("Press Ctrl+C");
    }
  });
}

for (const form of document.querySelectorAll("[data-submits]")) {
  form.addEventListener("change", () => form.submit());
}

document.querySelector('[aria-invalid="true"]')?.focus();
