import type { Cell, Visibility } from '../document/notebook-file';

/** What all cells on a page have in common: a definition, whose changes are reported to the notebook. */
export abstract class EditableCell<C extends Cell> {
  /** The notebook sets it as it opens the cell. */
  onedit?: () => void;
  private definition: C;

  constructor(cell: C) {
    this.definition = $state.raw(cell);
  }

  get cell(): C {
    return this.definition;
  }

  set cell(cell: C) {
    this.definition = cell;
    this.onedit?.();
  }

  get source(): string {
    return this.cell.source;
  }

  edit(source: string): void {
    if (source !== this.source) this.cell = { ...this.cell, source };
  }

  hide(part: keyof Visibility, hidden: boolean): void {
    this.cell = { ...this.cell, [part]: hidden || undefined };
  }

  /** Takes a version from the history or the store, without recording an edit. */
  adopt(cell: Cell): void {
    this.definition = cell as C;
  }
}
