// Which of the period's cells are selected: a rectangle, or the whole row or day of a header.

import { currentCell } from "../grid-keys.js";

export class Selection {
  constructor(grid) {
    this.grid = grid;
    this.anchor = currentCell(grid);
    grid.ariaMultiSelectable = "true";
  }

  get cursor() {
    return currentCell(this.grid);
  }

  /** All of the period's cells, row by row. */
  get matrix() {
    return [...this.grid.querySelectorAll("[data-nurse]")].map((row) => [...row.querySelectorAll("[data-date]")]);
  }

  /** The selected cells, row by row. */
  get rows() {
    const matrix = this.matrix;
    const ends = [this.anchor, this.cursor].map((cell) => this.#extent(cell, matrix));
    if (ends.includes(null)) return [];
    const [top, left] = [0, 1].map((side) => Math.min(ends[0][side], ends[1][side]));
    const [bottom, right] = [2, 3].map((side) => Math.max(ends[0][side], ends[1][side]));
    return matrix.slice(top, bottom + 1).map((row) => row.slice(left, right + 1));
  }

  get cells() {
    return this.rows.flat();
  }

  draw() {
    this.grid.querySelectorAll('[aria-selected="true"]').forEach((cell) => cell.removeAttribute("aria-selected"));
    this.cells.forEach((cell) => (cell.ariaSelected = "true"));
  }

  /** What a cell or a header stands for, as [top, left, bottom, right]. */
  #extent(cell, matrix) {
    if (!matrix.length) return null;
    const row = matrix.findIndex((cells) => cells[0].parentElement === cell.parentElement);
    const column = cell.cellIndex - matrix[0][0].cellIndex;
    const isDay = column >= 0 && column < matrix[0].length;
    if (row >= 0 && isDay) return [row, column, row, column];
    if (row >= 0 && cell.matches("th")) return [row, 0, row, matrix[0].length - 1];
    return isDay && cell.matches("thead th") ? [0, column, matrix.length - 1, column] : null;
  }
}

export const placeOf = (cell) => ({ nurse: Number(cell.parentElement.dataset.nurse), date: cell.dataset.date });

/** A cell as a roster spells it, or null for a blank. */
export const codeOf = (cell) => (/\bshift-/.test(cell.className) ? cell.dataset.spelling || cell.textContent : null);

/** The fields that give another cell this one's shifts and study days, and nothing else. */
export function dutyOf(cell) {
  if (cell.dataset.duties) return JSON.parse(cell.dataset.duties);
  const shift = codeOf(cell);
  if (shift && /[&@ ]/.test(shift)) return { shift }; // just pasted, and not yet answered
  return { shifts: shift ? [{ shift }] : [], other_work: [] };
}

/** Work for another unit or employer, which is not hers to move. */
export const isElsewhere = (cell) => cell.matches(".elsewhere");
