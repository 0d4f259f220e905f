// Copies and pastes cells as a spreadsheet does. Study days, and whatever else has no spelling, travel in a format of our own.

import { say } from "./draft.js";
import { codeOf, dutyOf, isElsewhere } from "./selection.js";
import { words } from "../words.js";

const DAYS_OFF = ["", "-", ".", "off", "lv", words("Lv").toLowerCase()];
const DUTIES = "application/x-wardroster-duties";

const isMoreThanCodes = (duty) => duty?.other_work?.length || duty?.shifts?.some((each) => "position" in each);

/** `change` takes [cell, fields] pairs. */
export function watchClipboard({ grid, selection, typing, change }) {
  function copy(event) {
    if (!grid.contains(document.activeElement)) return;
    event.preventDefault();
    const text = selection.rows.map((row) => row.map((cell) => codeOf(cell) ?? "").join("\t")).join("\n");
    event.clipboardData.setData("text/plain", `${text}\n`);
    event.clipboardData.setData(DUTIES, JSON.stringify(selection.rows.map((row) => row.map(dutyOf))));
    if (event.type === "copy") return say("", words("Copied."));

    const movable = selection.cells.filter((cell) => !isElsewhere(cell));
    if (movable.length) change(movable.map((cell) => [cell, { shifts: [], other_work: [] }]));
  }

  /** The site reads whatever is more than a code, such as E&L or D@Triage. */
  const shiftIn = (text) => typing.find(text) ?? (typing.find(text.split(/[&@]| \+?\d\d?:/)[0]) && text);

  function paste(event) {
    if (!grid.contains(document.activeElement) || !selection.cells.length) return;
    event.preventDefault();
    const lines = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "").split(/\r?\n/);
    const texts = lines.map((line) => line.split("\t").map((text) => text.trim()));
    const unknown = texts.flat().find((text) => !shiftIn(text) && !DAYS_OFF.includes(text.toLowerCase()));
    if (unknown) return say("warn", words("Nothing was pasted: no shift has the code “{unknown}”.", { unknown }));

    const own = JSON.parse(event.clipboardData.getData(DUTIES) || "[]");
    const duties = texts.map((row, y) =>
      row.map((text, x) => (isMoreThanCodes(own[y]?.[x]) ? own[y][x] : { shift: shiftIn(text) ?? null })),
    );
    if (duties.flat().length === 1) return change(selection.cells.map((cell) => [cell, duties[0][0]]));

    const [corner, matrix] = [selection.cells[0], selection.matrix];
    const top = matrix.findIndex((row) => row.includes(corner));
    const left = matrix[top].indexOf(corner);
    const pairs = duties.flatMap((row, y) => row.map((duty, x) => [matrix[top + y]?.[left + x], duty]));
    if (pairs.some(([cell]) => !cell)) return say("warn", words("Nothing was pasted: it would run off the edge of the grid."));
    change(pairs);
  }

  document.addEventListener("copy", copy);
  document.addEventListener("cut", copy);
  document.addEventListener("paste", paste);
}
