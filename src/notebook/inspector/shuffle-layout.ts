// A Sankey diagram of a shuffle. The library's layouts scale each diagram to its own total; these share a scale.
import { total, type ShuffleFlow } from '../../engine';

export const NODE_WIDTH = 9;
/** The share of the height that stands for bytes. The rest parts the nodes. */
const FILLED = 0.72;
const MIN_NODE_HEIGHT = 4;
const MIN_BAND_HEIGHT = 0.5;

export interface FlowNode {
  readonly y: number;
  readonly height: number;
  readonly bytes: number;
  /** Of each hot key. */
  readonly hotBytes: readonly number[];
}

export interface Band {
  readonly source: number;
  readonly target: number;
  /** The index of its hot key, or -1 for all other keys. */
  readonly key: number;
  readonly d: string;
}

export interface FlowLayout {
  readonly sources: readonly FlowNode[];
  readonly targets: readonly FlowNode[];
  readonly bands: readonly Band[];
}

type Matrix = ShuffleFlow['bytes'];

const bySource = (matrix: Matrix): number[] => matrix.map(total);

export function byTarget(matrix: Matrix): number[] {
  return matrix[0].map((_, target) => total(matrix.map((row) => row[target])));
}

export function bytesIn(matrix: Matrix): number {
  return total(bySource(matrix));
}

/** `fullBytes` would fill the height. */
export function layOutFlow(flow: ShuffleFlow, width: number, height: number, fullBytes: number): FlowLayout {
  const scale = (FILLED * height) / Math.max(fullBytes, bytesIn(flow.bytes), 1);
  const [sources, targets] = [bySource, byTarget].map((sizesOf) => {
    const hot = flow.hotKeys.map(({ bytes }) => sizesOf(bytes));
    return column(sizesOf(flow.bytes), hot, scale, height);
  });
  const [left, right] = [sources, targets].map((nodes) =>
    nodes.map((node) => node.y + (node.height - node.bytes * scale) / 2),
  );
  const bands: Band[] = [];
  // A key's bands lie together at both ends, so that a hot key reads as one stream.
  for (const key of [...flow.hotKeys.keys(), -1]) {
    flow.bytes.forEach((row, source) => {
      row.forEach((all, target) => {
        const hot = flow.hotKeys.map(({ bytes }) => bytes[source][target]);
        const size = (key < 0 ? all - total(hot) : hot[key]) * scale;
        if (size <= 0) return;
        const d = ribbon(left[source], right[target], Math.max(size, MIN_BAND_HEIGHT), width);
        bands.push({ source, target, key, d });
        left[source] += size;
        right[target] += size;
      });
    });
  }
  return { sources, targets, bands };
}

function column(sizes: readonly number[], hot: Matrix, scale: number, height: number): FlowNode[] {
  const least = Math.min(MIN_NODE_HEIGHT, ((1 - FILLED) * height) / sizes.length / 2);
  const heights = sizes.map((bytes) => Math.max(least, bytes * scale));
  const gap = (height - total(heights)) / sizes.length;
  let y = -gap / 2;
  return sizes.map((bytes, i) => {
    y += gap + (heights[i - 1] ?? 0);
    return { y, height: heights[i], bytes, hotBytes: hot.map((own) => own[i]) };
  });
}

function ribbon(from: number, to: number, size: number, width: number): string {
  const [a, b, c, d] = [from, to, to + size, from + size].map((y) => y.toFixed(1));
  const [start, middle, end] = [NODE_WIDTH, width / 2, width - NODE_WIDTH];
  return `M${start} ${a}C${middle} ${a} ${middle} ${b} ${end} ${b}V${c}C${middle} ${c} ${middle} ${d} ${start} ${d}z`;
}
