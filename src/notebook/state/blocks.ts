// How cells are grouped on a page and on slides.
import { isCode, opensSection } from '../document/notebook-file';
import type { CellState } from './cell-state';
import type { CompareCellState } from './compare-cell-state.svelte';
import type { InputCellState } from './static-cells.svelte';

export type Block =
  | { readonly kind: 'cell'; readonly cell: CellState }
  /** Neighbouring inputs share a row. `cell` is the first. */
  | { readonly kind: 'inputs'; readonly cell: InputCellState; readonly inputs: readonly InputCellState[] }
  /** The inputs directly above a comparison are the knobs of its card. */
  | { readonly kind: 'card'; readonly cell: CompareCellState; readonly inputs: readonly InputCellState[] };

export interface Slide {
  readonly blocks: readonly Block[];
  /** For a card: the heading of its section. */
  readonly heading?: string;
}

/** Whether a reader sees any of it. A data cell may have something to ask. */
export function isShown({ kind, cell }: CellState): boolean {
  return !cell.hideOutput || kind === 'data' || (isCode(cell) && !cell.hideCode);
}

export function blocksOf(cells: readonly CellState[]): Block[] {
  const blocks: Block[] = [];
  for (const cell of cells) {
    const last = blocks.at(-1);
    const inputs =
      last?.kind === 'inputs' && (cell.kind === 'input' || cell.kind === 'compare') ? last.inputs : [];
    if (inputs.length > 0) blocks.pop();
    if (cell.kind === 'input')
      blocks.push({ kind: 'inputs', cell: inputs[0] ?? cell, inputs: [...inputs, cell] });
    else blocks.push(cell.kind === 'compare' ? { kind: 'card', cell, inputs } : { kind: 'cell', cell });
  }
  return blocks;
}

export function cellsIn(block: Block): readonly CellState[] {
  if (block.kind === 'cell') return [block.cell];
  return block.kind === 'card' ? [...block.inputs, block.cell] : block.inputs;
}

/** A slide starts at each heading of the first two levels, and a card has a slide to itself. */
export function slidesOf(cells: readonly CellState[]): Slide[] {
  const slides: { blocks: Block[]; heading?: string }[] = [];
  let heading: string | undefined;
  for (const block of blocksOf(cells)) {
    const last = slides.at(-1)?.blocks;
    const opens = opensSection(block.cell);
    if (opens) heading = block.cell.source.split('\n')[0].replace(/^#+ /, '');
    if (block.kind === 'card') {
      if (last?.length === 1 && /^## [^\n]*\s*$/.test(last[0].cell.source)) slides.pop();
      slides.push({ blocks: [block], heading });
    } else if (!last || opens || last[0].kind === 'card') slides.push({ blocks: [block] });
    else last.push(block);
  }
  return slides;
}
