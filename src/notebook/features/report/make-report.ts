// A report is one HTML file that needs nothing else. The page's own components draw it, here and on the command
// line, and it is built as DOM, so users' text stays text.
import { mount, unmount } from 'svelte';
import { language } from '../../common/language';
import { serializeNotebook } from '../../document/notebook-file';
import { titleOf } from '../../document/title';
import type { Workspace } from '../../state/workspace.svelte';
import { engineContext } from '../../widgets/engine-context';
import { ReportDrawing } from '../../widgets/report-context';
import {
  namesBehind,
  reportContents,
  type Report,
  type ReportCell,
  type ReportExtra,
} from '../../document/report';
import { dataSpans, longDate } from './data-spans';
import ReportBody from './report-body.svelte';
import reportStyles from './report.css?raw';
import { pageStyles, removeControls } from './still';

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

export async function makeReport(
  all: readonly ReportCell[],
  workspace: Workspace,
  extras: readonly ReportExtra[],
): Promise<Report> {
  const isRaw = (name: string): boolean =>
    workspace.tables.some((table) => table.name === name && table.origin !== 'result');
  const { parts, leftOut } = reportContents(all, extras, isRaw);
  const cells = all.map(({ cell }) => cell);
  const data = await dataSpans(workspace, namesBehind(all, parts));
  const date = longDate(new Date(), Intl.DateTimeFormat().resolvedOptions().timeZone);

  const main = Object.assign(document.createElement('main'), { className: 'report' });
  const drawing = new ReportDrawing(extras.includes('rows'));
  const context = new Map([...engineContext(workspace.engine), ...drawing.context]);
  const body = mount(ReportBody, { target: main, props: { parts, cells, workspace, data, date }, context });
  await drawing.settled();
  removeControls(main);
  const content = main.outerHTML.replaceAll('<!---->', '');
  await unmount(body);

  const title = titleOf(serializeNotebook({ cells: cells.filter(({ hideOutput }) => !hideOutput) }));
  const html = [
    '<!doctype html>',
    `<html lang="${language}">`,
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<meta name="color-scheme" content="light dark">',
    Object.assign(document.createElement('title'), { textContent: title }).outerHTML,
    `<style>${pageStyles()}\n${reportStyles}</style>`,
    content,
    '</html>',
  ].join('\n');
  return {
    title,
    html,
    leftOut: [...leftOut, ...drawing.leftOut.map((what) => ({ what, needs: 'rows' as const }))],
  };
}
