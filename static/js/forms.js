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

// A long list of people gets a box that narrows it. Whoever is ticked stays in sight.
const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const LONG_LIST = 12;

for (const list of document.querySelectorAll("select[data-searchable], div[data-searchable]")) {
  const isSelect = list.matches("select");
  const items = [...list.querySelectorAll(isSelect ? "option" : ".form-check")];
  if (items.length <= LONG_LIST) continue;

  const box = Object.assign(document.createElement("input"), { type: "search", placeholder: words("Find a name") });
  box.className = "form-control form-control-sm finder";
  box.setAttribute("aria-label", box.placeholder);
  box.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  box.addEventListener("input", () => {
    const found = items.filter((item) => plain(item.textContent).includes(plain(box.value.trim())));
    if (isSelect) {
      const chosen = list.value;
      list.replaceChildren(...items.filter((item) => found.includes(item) || !item.value)); // Safari hides no option
      list.value = found.length === 1 ? found[0].value : found.some((item) => item.value === chosen) ? chosen : "";
    } else {
      for (const item of items) item.hidden = !found.includes(item) && !item.querySelector(":checked");
    }
  });
  (isSelect ? list : items[0]).before(box);
}

for (const form of document.querySelectorAll("[data-submits]")) {
  form.addEventListener("change", () => form.submit());
}

document.querySelector('[aria-invalid="true"]')?.focus();

// A code works once, and the browser would show the answer to the second click.
for (const form of document.querySelectorAll("[data-once]")) {
  const button = form.querySelector("button");
  form.addEventListener("submit", () => (button.disabled = true));
  addEventListener("pageshow", () => (button.disabled = false));
}
