import type { Reason } from '../../engine';
import type { Corrections, Question } from '../contract/api';
import type { Sample, SampleRecord } from '../text/sample';
import type { Layout } from './layouts';
import type { Mapping } from './mapping';

/** What is known of a file before its layout is. */
export interface FileHead {
  readonly name: string;
  /** One for each way of splitting its lines. */
  readonly samples: readonly Sample[];
  /** The sample to go by when no layout fits. */
  readonly regular: Sample;
  /** From folders named as Hive does: `date=2019-07-17`. */
  readonly partitions: readonly (readonly [name: string, value: string])[];
  readonly corrections: Corrections;
  readonly sessionTimeZone: string;
}

/** A file as columns. */
export interface Grid {
  readonly sample: Sample;
  readonly header?: SampleRecord;
  /** The file's own columns, and then those of its folders. */
  readonly names: readonly string[];
  readonly width: number;
  readonly constants: readonly string[];
  /** The sampled records below the header that have its width. */
  readonly rows: readonly SampleRecord[];
}

export interface Match {
  readonly grid: Grid;
  readonly layout: Layout;
  readonly mapping: Mapping;
}

export interface Reading {
  readonly grid: Grid;
  /** Absent only with a question. */
  readonly table?: string;
  /** Absent for a plain table. */
  readonly match?: Match;
  readonly question?: Question;
  readonly warning?: Reason;
}

export function gridOf(head: FileHead, sample: Sample, own: readonly string[], header?: SampleRecord): Grid {
  const names = own.map((name, i) => name || `_c${i}`);
  const lower = names.map((name) => name.toLowerCase());
  const partitions = head.partitions.filter(([name]) => !lower.includes(name.toLowerCase()));
  return {
    sample,
    header,
    names: [...names, ...partitions.map(([name]) => name)],
    width: names.length,
    constants: partitions.map(([, value]) => value),
    rows: sample.records.filter(
      ({ line, cells }) => cells.length === names.length && line > (header?.line ?? -1),
    ),
  };
}

export function unnamedGrid(head: FileHead, sample: Sample): Grid {
  return gridOf(head, sample, new Array<string>(sample.width).fill(''));
}
