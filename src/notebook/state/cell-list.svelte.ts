import { t } from '#messages';
import { suggestChart } from '../document/chart-suggestion';
import { namesDefined } from '../document/dependencies';
import { writeSpec } from '../document/json-spec';
import { freeName } from '../document/new-cells';
import { givesTable, identityOf, sameCell, type Cell } from '../document/notebook-file';
import { idOf, isRunnable, type CellState } from './cell-state';
import type { ProgramCellState } from './program-cell-state.svelte';
import type { PythonCellState } from './python-cell-state.svelte';
import type { SqlCellState } from './sql-cell-state';
import { UndoHistory } from './undo-history.svelte';

type Snapshot = readonly { readonly state: CellState; readonly cell: Cell }[];

/** A notebook's cells in their order, with the one history of every change to them. */
export abstract class CellList {
  cells = $state.raw<readonly CellState[]>([]);
  readonly history = new UndoHistory<Snapshot>([]);
  /** The newest removal of a cell, with the way to take it back, until the next change. */
  removal = $state.raw<{ readonly by: 'delete' | 'undo'; readonly revert: () => void }>();
  protected readonly definitions: readonly Cell[] = $derived(this.cells.map(({ cell }) => cell));

  protected abstract stateFor(cell: Cell): CellState;
  abstract changed(source: CellState): void;

  /** Includes the ids of the cells that Undo or Redo can bring back. */
  get ids(): string[] {
    const cells = [...this.definitions, ...this.history.states.flat().map(({ cell }) => cell)];
    return cells.flatMap((cell) => idOf(cell) ?? []);
  }

  insert(cell: Cell, below: CellState | undefined): CellState {
    const state = this.open(cell);
    const at = below ? this.cells.indexOf(below) + 1 : this.cells.length;
    this.rearrange(t('adding a cell'), this.cells.toSpliced(at, 0, state));
    return state;
  }

  /** Adds a chart of a query's result, and names that result if need be, in one step. */
  chart(source: SqlCellState | PythonCellState, tables: readonly string[]): CellState {
    const taken = [...tables, ...this.definitions.flatMap(namesDefined)];
    const from =
      source.cell.name ??
      freeName(source.cell.id.replaceAll('-', '_').replace(/^query/, 'result'), taken, '_');
    source.adopt({ ...source.cell, name: from });
    const spec = writeSpec({ from, ...suggestChart(source.chartable) });
    return this.insert({ kind: 'chart', id: freeName('chart', this.ids), source: spec }, source);
  }

  /** Puts a Python cell with the same text in its place. */
  asPython(state: SqlCellState | ProgramCellState): CellState {
    const python = this.open({ kind: 'python', id: freeName('python', this.ids), source: state.source });
    this.rearrange(t('changing a cell to Python'), this.cells.with(this.cells.indexOf(state), python));
    return python;
  }

  prepend(cell: Cell): void {
    this.rearrange(t('adding a cell'), [this.open(cell), ...this.cells]);
  }

  duplicate(state: CellState): CellState {
    const { cell } = state;
    if (cell.kind === 'markdown') return this.insert(cell, state);
    const names = this.definitions.flatMap(namesDefined);
    const name = givesTable(cell) && cell.name && { name: freeName(cell.name, names, '_') };
    return this.insert({ ...cell, id: freeName(cell.id, this.ids), ...name }, state);
  }

  move(cell: CellState, by: -1 | 1): void {
    const from = this.cells.indexOf(cell);
    if (!this.cells[from + by]) return;
    this.rearrange(t('moving a cell'), this.cells.toSpliced(from, 1).toSpliced(from + by, 0, cell));
  }

  remove(cell: CellState): void {
    if (!this.cells.includes(cell)) return;
    this.rearrange(
      t('deleting a cell'),
      this.cells.filter((other) => other !== cell),
    );
    this.removal = { by: 'delete', revert: () => this.undo() };
  }

  /** Gives the first cell that it changed, moved or brought back. */
  undo(): CellState | undefined {
    const { cells } = this;
    const touched = this.returnTo(this.history.undo());
    const removed = cells.some((cell) => !this.cells.includes(cell));
    if (removed) this.removal = { by: 'undo', revert: () => this.redo() };
    return touched;
  }

  redo(): CellState | undefined {
    return this.returnTo(this.history.redo());
  }

  /**
   * Replaces the content, and gives the cells that stay but are changed. With a label it is a step that can
   * be undone, and without one the history starts here.
   */
  protected replaceAll(cells: readonly Cell[], label?: string): CellState[] {
    const states = this.matching(cells).map((state, at) => state ?? this.open(cells[at]));
    const changed = states.filter((state, at) => !sameCell(state.cell, cells[at]));
    for (const state of changed) state.adopt(cells[states.indexOf(state)]);
    if (label) this.rearrange(label, states);
    else {
      for (const cell of this.cells) if (isRunnable(cell) && !states.includes(cell)) cell.run.stop();
      this.cells = states;
      this.history.startFrom(this.snapshot);
    }
    return changed;
  }

  private get snapshot(): Snapshot {
    return this.cells.map((state) => ({ state, cell: state.cell }));
  }

  /** Text cells have no ids. They are matched by their text, and edited ones by their order. */
  private matching(cells: readonly Cell[]): (CellState | undefined)[] {
    const free = [...this.cells];
    const take = (test: (state: CellState) => boolean): CellState | undefined => {
      const at = free.findIndex(test);
      return at < 0 ? undefined : free.splice(at, 1)[0];
    };
    return cells
      .map((cell) => take((state) => identityOf(state.cell) === identityOf(cell)))
      .map((state, at) => state ?? take(({ kind }) => kind === 'markdown' && cells[at].kind === kind));
  }

  private open(cell: Cell): CellState {
    const state = this.stateFor(cell);
    state.onedit = () =>
      this.record(state.kind === 'input' ? t('changing an input') : t('editing a cell'), state);
    return state;
  }

  private rearrange(label: string, cells: readonly CellState[]): void {
    this.setCells(cells);
    this.record(label);
  }

  private record(label: string, subject?: CellState): void {
    this.removal = undefined;
    this.history.record(label, this.snapshot, subject);
  }

  private returnTo(snapshot: Snapshot | undefined): CellState | undefined {
    if (!snapshot) return undefined;
    const edited = snapshot.filter(({ state, cell }) => state.cell !== cell);
    const touched = edited[0] ?? snapshot.find(({ state }, at) => state !== this.cells[at]);
    for (const { state, cell } of edited) state.adopt(cell);
    this.setCells(snapshot.map(({ state }) => state));
    this.removal = undefined;
    for (const { state } of edited) {
      if (state.kind === 'input') this.changed(state);
      if (state.kind === 'chart' && state.automatic) void state.execute();
    }
    return touched?.state;
  }

  /** Removing a cell deletes its stored result, and bringing the cell back stores it again. */
  private setCells(cells: readonly CellState[]): void {
    const before = this.cells;
    this.cells = cells;
    for (const cell of before.filter(isRunnable)) if (!cells.includes(cell)) cell.leave();
    for (const cell of cells.filter(isRunnable)) if (!before.includes(cell)) void cell.rejoin();
  }
}
