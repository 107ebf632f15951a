// A report is one HTML file that needs nothing else. It is built as DOM, so users' text stays text.
import type { SqlResult } from '../../../host/api';
import { countOf, isNumericType, valueText } from '../../common/format';
import { notebookLink } from '../../common/route';
import { renderMarkdown } from '../../document/markdown';
import { isRunnable } from '../../state/cell-state';
import type { CellState, OpenNotebook } from '../../state/open-notebook.svelte';
import { titleOf } from '../library/title';
import reportStyles from './report.css?raw';
import { element, pageStyles, snapshot } from './snapshot';

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

function prose(source: string, notebook: string): HTMLElement {
  const text = element('div', 'report-prose', renderMarkdown(source, notebook));
  const own = notebookLink(notebook, 'x').slice(0, -1);
  for (const link of text.querySelectorAll('a[href^="#"]')) {
    link.setAttribute('href', (link.getAttribute('href') ?? '').replace(own, '#'));
  }
  return text;
}

/** The page draws only the rows in view, so the table is made from the result. */
function resultTable({ columns, types, rows, truncated }: SqlResult): HTMLElement[] {
  if (columns.length === 0) return [];
  const row = (tag: 'th' | 'td', texts: readonly string[]): HTMLElement =>
    element('tr', '', ...texts.map((text, i) => element(tag, isNumericType(types[i]) ? 'figure' : '', text)));
  const body = rows.map((values) =>
    row(
      'td',
      values.map((value) => (value === null ? 'null' : valueText(value))),
    ),
  );
  const table = element('table', '', element('thead', '', row('th', columns)), element('tbody', '', ...body));
  const scroller = element('div', 'report-table', table);
  scroller.tabIndex = 0;
  const count = countOf(rows.length, 'row');
  return [scroller, element('p', 'note', truncated ? `The first ${count}; the result has more.` : count)];
}

function cellPart(cell: CellState, notebook: string): HTMLElement {
  if (cell.kind === 'markdown') return prose(cell.source, notebook);
  const part = element('section', 'stack');
  part.id = cell.cell.id;
  if (['sql', 'js', 'compare'].includes(cell.kind)) part.append(element('pre', 'listing', cell.source));
  if ('staleness' in cell && cell.staleness) {
    part.append(
      element('p', 'note', 'This result is out of date: its cell or its data changed after it ran.'),
    );
  }
  const shown = document.querySelector(`section[id="${part.id}"]`);
  if (cell.kind !== 'sql') part.append(...(shown ? snapshot(shown) : []));
  else if (cell.problem) part.append(element('p', 'note', `It failed: ${cell.problem.message}`));
  else if (cell.output) part.append(...resultTable(cell.output.result));
  if (isRunnable(cell) && cell.kind !== 'task' && !cell.output && !cell.problem) {
    part.append(element('p', 'note', 'Not run.'));
  }
  for (const more of document.querySelectorAll(`[data-part-of="${part.id}"]`)) {
    part.append(element('div', 'report-prose', element('h2', '', more.ariaLabel ?? '')), ...snapshot(more));
  }
  return part;
}

/** The notebook must be on the page, since charts are taken as they are drawn. */
export function reportHtml(notebook: OpenNotebook): string {
  const made = `Made with Shufflebook on ${new Date().toLocaleDateString('en-GB', { dateStyle: 'long' })}.`;
  const cells = notebook.cells.map((cell) => cellPart(cell, notebook.name));
  const main = element('main', 'report', ...cells, element('p', 'note', made));
  for (const link of main.querySelectorAll('a[href^="#/"]')) link.removeAttribute('href');
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<meta name="color-scheme" content="light dark">',
    element('title', '', titleOf(notebook.text)).outerHTML,
    `<style>${pageStyles()}\n${reportStyles}</style>`,
    main.outerHTML,
    '</html>',
  ].join('\n');
}
