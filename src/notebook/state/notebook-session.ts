import type { Shufflebook } from '../../host/api';
import { sessionsOf } from '../../host/facade/sessions';
import { loadPython } from '../../host/python/load-python';
import type { PythonCells } from '../../host/python/python-cells';
import { boundAbove, definesTemporary, upstreamOf, writesTables } from '../document/dependencies';
import { Scope } from '../document/scope';
import { settingStatements, temporaryStatements } from '../document/sql-text';
import { bindSql } from '../document/variables';
import { isRunnable, type CellState, type Runnable } from './cell-state';

let sessions = 0;

/**
 * A notebook's own settings, temporary views, functions and caches. A reload keeps the cells' results but
 * loses all these, so they are made again when a cell below needs them.
 */
export class NotebookSession {
  readonly id = ++sessions;
  /** The cells that have run in it, each with the number of times that Python had started anew by then. */
  private readonly ran = new WeakMap<Runnable, number>();
  private pythonCells?: PythonCells;
  /** The cells whose settings have been applied, though they may not have run. */
  private readonly configured = new WeakSet<Runnable>();

  in(engine: Shufflebook): Shufflebook {
    return sessionsOf(engine).open(this.id);
  }

  async python(): Promise<PythonCells> {
    const { openPythonCells } = await loadPython();
    return (this.pythonCells ??= openPythonCells());
  }

  closePython(): void {
    this.pythonCells?.close();
  }

  hasRun(cell: Runnable): boolean {
    return cell.kind === 'python'
      ? this.ran.get(cell) === (this.pythonCells?.restarts ?? NaN)
      : this.ran.has(cell);
  }

  noteRun(cell: Runnable): void {
    this.ran.set(cell, this.pythonCells?.restarts ?? 0);
    this.configured.add(cell);
  }

  /** Recreates the session state that the cells above `index` had defined. Aborting stops the cell that is running. */
  async recover(
    engine: Shufflebook,
    cells: readonly CellState[],
    index: number,
    signal?: AbortSignal,
  ): Promise<void> {
    const definitions = cells.map(({ cell }) => cell);
    const needed = upstreamOf(definitions, index);
    const session = this.in(engine);
    // A cell that runs late would otherwise undo the settings of the cells after it.
    let overridden = false;

    async function replay(at: number, statements: readonly string[]): Promise<void> {
      await Scope.of(session).enter(definitions, at);
      await session.sql(bindSql(statements.join('\n;\n'), boundAbove(definitions, at, 'variable')), {
        signal,
      });
    }

    for (const [at, cell] of cells.slice(0, index).entries()) {
      if (!isRunnable(cell)) continue;
      signal?.throwIfAborted();
      const lost = needed.includes(at) && definesTemporary(cell.cell) && !this.hasRun(cell);
      // The settings that count are those of the text that last ran.
      const settings = cell.kind === 'sql' ? settingStatements(cell.output?.source ?? '') : [];
      if (lost && !writesTables(cell.cell)) {
        await runUnlessRunning(cell, signal);
      } else if (lost && cell.kind === 'sql') {
        // Its writes must not happen twice. A statement that fails here shows in the cell that needs it.
        await replay(at, temporaryStatements(cell.source)).then(
          () => this.noteRun(cell),
          () => undefined,
        );
      } else if (settings.length > 0 && (overridden || !this.configured.has(cell))) {
        this.configured.add(cell);
        await replay(at, settings).catch(() => undefined);
      } else continue;
      overridden ||= settings.length > 0;
    }
    signal?.throwIfAborted();
  }
}

async function runUnlessRunning(cell: Runnable, signal?: AbortSignal): Promise<void> {
  const stop = (): void => cell.run.stop();
  signal?.addEventListener('abort', stop);
  await (cell.run.running ? cell.run.ended : cell.execute());
  signal?.removeEventListener('abort', stop);
}
