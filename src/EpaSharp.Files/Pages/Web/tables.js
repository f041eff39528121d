import { element } from './common.js';

// On a phone, a longer cell keeps some width, and its table slides sideways.
const mostLettersSqueezed = 30;

function compareCells(a, b) {
  const [first, second] = [a, b].map(text => Number(text.split(' ')[0].replaceAll(',', '')));
  return Number.isNaN(first - second) ? a.localeCompare(b, 'en', { numeric: true }) : first - second;
}

function sortBy(table, heading) {
  const sign = heading.ariaSort === 'ascending' ? -1 : 1, body = table.tBodies[0], column = heading.cellIndex;
  for (const other of heading.parentElement.cells) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? 'ascending' : 'descending';
  body.append(...[...body.rows].sort((a, b) => sign * compareCells(a.cells[column].textContent, b.cells[column].textContent)));
}

// Headings become buttons that sort, and IDs buttons that lead to the map.
export function enlivenTable(table, locate) {
  const makeButton = (cell, onclick) => cell.replaceChildren(element('button', { type: 'button', onclick }, cell.textContent));
  for (const heading of table.tHead.rows[0].cells) makeButton(heading, () => sortBy(table, heading));
  if (!('ids' in table.dataset)) return;
  for (const { cells } of table.tBodies[0].rows) {
    makeButton(cells[0], () => locate(cells[0].textContent));
    for (const cell of cells) cell.classList.toggle('long', cell.textContent.length > mostLettersSqueezed);
  }
}
