// What a component needs to know when it is drawn for a report, off the page and perhaps with no layout at all.
import { getContext, tick } from 'svelte';

const REPORT = Symbol('report');

export class ReportDrawing {
  /** What was left out because it lists single users or sessions. */
  readonly leftOut: string[] = [];
  private pending: Promise<unknown>[] = [];

  constructor(readonly rawRows: boolean) {}

  /** The report is not taken until this has settled. */
  waitFor(work: Promise<unknown>): void {
    this.pending.push(work);
  }

  async settled(): Promise<void> {
    do {
      await Promise.allSettled(this.pending.splice(0));
      await new Promise((resolve) => setTimeout(resolve));
      await tick();
    } while (this.pending.length > 0);
  }

  get context(): Map<symbol, unknown> {
    return new Map([[REPORT, this]]);
  }
}

/** In pixels. It fills a printed A4 or Letter page. */
export const REPORT_WIDTH = 720;

/** Undefined on the page itself. */
export function getReport(): ReportDrawing | undefined {
  return getContext(REPORT);
}
