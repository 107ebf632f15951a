// Loads the page's own code for reports, and gives it a DOM to draw on.
import type { Shufflebook } from '../host/api';
import type { Reporter } from '../notebook/document/report';

/** The build makes this file from node-report.ts. */
const PAGE_CODE = new URL(/* @vite-ignore */ './report/index.js', import.meta.url);

/** Nothing has a size here, and a report's drawings need none. */
class NoResizeObserver {
  observe(): void {}
  unobserve(): void {}
}

export async function loadReporter(shufflebook: Shufflebook): Promise<Reporter> {
  const { JSDOM, VirtualConsole } = await import('jsdom');
  // It would complain of CSS that it cannot parse. The report takes the styles as text.
  const { window } = new JSDOM('<!doctype html>', { virtualConsole: new VirtualConsole() });
  const globals = Object.getOwnPropertyNames(window).filter((name) =>
    /^(window|document|navigator|customElements|Node|Text|Comment|Element|Document\w*|(HTML|SVG)\w*Element|MutationObserver)$/.test(
      name,
    ),
  );
  for (const name of globals)
    Object.defineProperty(globalThis, name, { value: window[name], configurable: true });
  Object.assign(globalThis, { ResizeObserver: NoResizeObserver });
  const code = (await import(/* @vite-ignore */ PAGE_CODE.href)) as {
    createReporter(engine: Shufflebook): Reporter;
  };
  return code.createReporter(shufflebook);
}
