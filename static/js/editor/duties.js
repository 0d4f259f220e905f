// The two forms of a cell's menu that say more than a code: its shifts in full, and its other work.

import { words } from "../words.js";

const field = (row, name) => row.querySelector(`[name="${name}"]`);
const timesOf = (row) => ({ start: field(row, "start").value, end: field(row, "end").value });
const rowsOf = (form, selector) => [...form.querySelectorAll(selector)];

/** `choose` saves some fields and closes the menu. */
export function watchShifts(form, choose) {
  function shifts() {
    const given = rowsOf(form, "[data-shift]").map((row) => {
      const { shift, index } = row.dataset;
      const position = (form.elements[`position-${index}`] ?? field(row, "position")).value;
      const callOuts = rowsOf(form, `[data-call-out="${index}"]`).map(timesOf).filter(({ start }) => start);
      const reason = field(row, "reason").value;
      return { shift, position: Number(position) || null, times: timesOf(row), reason, call_outs: callOuts };
    });
    const second = form.elements.second?.value;
    return { shifts: second ? [...given, { shift: second }] : given };
  }

  function check() {
    for (const row of rowsOf(form, "[data-call-out]")) {
      const { start, end } = timesOf(row);
      field(row, "start").required = field(row, "end").required = Boolean(start || end);
    }
    for (const row of rowsOf(form, "[data-shift]")) {
      const { start, end } = timesOf(row);
      const isChanged = ["start", "end"].some((name) => field(row, name).value !== field(row, name).defaultValue);
      field(row, "reason").required = isChanged && `${start} ${end}` !== field(row, "usual").value;
    }
  }

  form.addEventListener("input", check);
  form.addEventListener("click", (event) => {
    const row = event.target.closest("[data-usual]")?.closest("[data-shift]");
    if (!row) return;
    [field(row, "start").value, field(row, "end").value] = field(row, "usual").value.split(" ");
    check();
    form.requestSubmit();
  });
  watchRows(form, () => choose(shifts()));

  // A position needs no Save of its own: it goes with the menu, however she leaves it.
  return () => {
    const isChanged = rowsOf(form, '[name^="position-"]').some((select) => !isAsShown(select));
    if (!isChanged) return {};
    const positions = rowsOf(form, '[name^="position-"]').map((select) => [select, select.value]);
    form.reset();
    for (const [select, value] of positions) select.value = value;
    return shifts();
  };
}

const isAsShown = (select) => select.value === ([...select.options].find((each) => each.defaultSelected)?.value ?? "");

export function watchWork(form, choose) {
  watchRows(form, (submitter) => {
    const pieces = rowsOf(form, "[data-piece]").filter((row) => field(row, "name").value.trim());
    const work = pieces.map((row) => {
      const isAsItWas = ["start", "end"].every((name) => field(row, name).value === field(row, name).defaultValue);
      const paid = isAsItWas && row.dataset.paidHours ? Number(row.dataset.paidHours) : null;
      return { name: field(row, "name").value, ...timesOf(row), paid_hours: paid };
    });
    choose(submitter?.name === "instead" ? { work: work[0] } : { other_work: work });
  });
}

/** Rows with two times, which she can remove. */
function watchRows(form, save) {
  form.addEventListener("input", (event) => {
    const row = event.target.closest(".sentence");
    if (!row || !field(row, "end")) return;
    const { start, end } = timesOf(row);
    field(row, "end").setCustomValidity(start && start === end ? words("It starts and ends at the same time.") : "");
  });
  form.addEventListener("click", (event) => {
    if (!event.target.closest("[data-remove]")) return;
    event.target.closest(".sentence").remove();
    form.requestSubmit();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    save(event.submitter);
  });
}
