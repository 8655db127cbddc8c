/** Rows copied from a spreadsheet, which puts tabs between cells and quotes a cell that has a line break. */

/** @import { Cells, Column } from "./types.js" */

export const MOST_PASTED_ROWS = 500;
// A lone quotation mark is a ditto mark, and opens nothing.
const CELL = /(?:"(?![\t\n]|$)((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/y;
const IMPORT = "Import the file instead, or copy fewer.";

/** Its message says why nothing was pasted, and what to do. */
export class PasteError extends Error {}

/** The rows that are not blank. @param {string} copied @returns {string[][]} */
export function tableIn(copied) {
  const text = copied.replace(/\r\n?/g, "\n");
  const table = [];
  let cells = [];
  CELL.lastIndex = 0;
  for (let found = CELL.exec(text); found; found = CELL.exec(text)) {
    const [, quoted, plain, end] = found;
    cells.push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (end === "\t") continue;
    if (cells.some(Boolean)) table.push(cells);
    // One more may be the headings.
    if (!end || table.length > MOST_PASTED_ROWS + 1) break;
    cells = [];
  }
  return table;
}

/** @param {string} words */
const plainly = (words) =>
  words
    .toLowerCase()
    .replaceAll("color", "colour")
    .replace(/[^\p{L}\p{N}]/gu, "");

/** A heading with another unit names no column. @param {Column[]} columns @param {string} heading */
const columnNamed = (columns, heading) =>
  columns.find(({ label, unit }) => [label, label + unit].map(plainly).includes(plainly(heading))) ??
  columns.find(({ name }) => plainly(name) === plainly(heading));

/**
 * Columns go by their headings if the first row has them, and otherwise fill `inOrder` from the left.
 * @param {string[][]} table
 * @param {Column[]} columns
 * @param {Column[]} inOrder
 * @returns {Cells[]}
 */
export function pastedRows(table, columns, inOrder) {
  const named = table[0].map((heading) => columnNamed(columns, heading));
  const hasHeadings = named.filter(Boolean).length >= Math.min(2, table[0].filter(Boolean).length);
  const [targets, rows] = hasHeadings ? [named, table.slice(1)] : [inOrder, table];
  if (!rows.length) throw new PasteError("Only headings were copied. Copy the rows with them.");
  if (rows.length > MOST_PASTED_ROWS)
    throw new PasteError(`At most ${MOST_PASTED_ROWS} rows can be pasted at once. ${IMPORT}`);
  const twice = targets.find((column, place) => column && targets.indexOf(column) !== place);
  if (twice) throw new PasteError(`Two columns are headed ${twice.label}. Copy just one of them.`);
  for (const cells of rows) {
    const isLineNumber = (/** @type {number} */ place) =>
      hasHeadings && /^(line|row|#)$/i.test(table[0][place]);
    const stray = cells.findIndex((text, place) => text && !targets[place] && !isLineNumber(place));
    if (stray < 0) continue;
    throw new PasteError(
      hasHeadings
        ? `No column is headed “${(table[0][stray] ?? "").slice(0, 40)}”. Head it as the grid does, or leave it out.`
        : `The rows have more cells than the ${inOrder.length} from ${inOrder[0].label} on. Paste further left, show more columns, or copy the headings too.`,
    );
  }
  return rows.map((cells) =>
    Object.fromEntries(
      targets.flatMap((column, place) => (column ? [[column.name, cells[place] ?? ""]] : [])),
    ),
  );
}
