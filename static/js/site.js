// What every page has: keyboard movement in grids, and a word when the site stops answering.

import "./forms.js";
import "./unsent.js";
import { navigable } from "./grid-keys.js";

document.querySelectorAll('[role="grid"]').forEach(navigable);

// A breach in a list leads to its cell.
document.addEventListener("click", (event) => {
  const { goNurse, goDate } = event.target.closest("[data-go-date]")?.dataset ?? {};
  if (!goDate) return;
  const hers = document.querySelector(`[data-nurse="${goNurse}"] [data-date="${goDate}"]`);
  const cover = document.querySelector(`.broken[data-cover="${goDate}"]`);
  const cell = hers ?? cover ?? document.querySelector(`[data-date="${goDate}"]`);
  cell?.scrollIntoView({ block: "center", inline: "nearest" });
  cell?.click();
});

// A strip of tabs, and a grid, can be wider than a phone. Each opens at the place that matters.
const today = new Date().toLocaleDateString("sv"); // Swedish dates are ISO dates
for (const place of [".tabs [aria-current]", `.roster [data-date="${today}"]`]) {
  const target = document.querySelector(place);
  const frame = target?.closest("ul, .grid-frame");
  if (frame) frame.scrollLeft += target.getBoundingClientRect().left - frame.clientWidth / 2;
}

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const isGone = detail.xhr?.status === 404;
  document.getElementById("gone").hidden = !isGone;
  document.getElementById("offline").hidden = isGone || Boolean(detail.successful);
});

document.querySelector("[data-prints]")?.addEventListener("click", () => window.print());
