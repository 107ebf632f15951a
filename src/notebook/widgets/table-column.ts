import type { Json } from '../../engine';
import type { SheetColumn } from '../../export/sheet';
import { guessFormat, isNumericType, type ValueFormat } from '../../export/value-format';
import { valueText } from '../common/format';
import { alignNumbers } from '../common/number-text';

export interface TableColumn extends SheetColumn {
  /** A `number` is right-aligned and formatted, an `id` only right-aligned, and `prose` may wrap. Reports and downloads leave an `action` out. */
  readonly look?: 'number' | 'id' | 'prose' | 'action';
}

export const PERCENT = { look: 'number', format: { kind: 'percent' } } as const;

/** A column of a result, which has a format if it holds numbers. Without a type, its values tell. */
export function resultColumn(
  name: string,
  type: string | undefined,
  values: readonly Json[],
  formatOf: (name: string, values: readonly Json[]) => ValueFormat = guessFormat,
): TableColumn {
  const numeric = type ? isNumericType(type) : values.some((value) => typeof value === 'number');
  return numeric ? { name, type, look: 'number', format: formatOf(name, values) } : { name, type };
}

export function resultColumns(
  {
    columns,
    types,
    rows,
  }: { columns: readonly string[]; types: readonly string[]; rows: readonly (readonly Json[])[] },
  formatOf?: (name: string, values: readonly Json[]) => ValueFormat,
): TableColumn[] {
  return columns.map((name, c) =>
    resultColumn(
      name,
      types[c],
      rows.map((row) => row[c]),
      formatOf,
    ),
  );
}

export function columnTexts({ look, format }: TableColumn, values: readonly Json[]): string[] {
  return look === 'number' ? alignNumbers(values, format) : values.map(valueText);
}

/** The stored value of a number whose text has lost some of it. */
export function exactValue({ look }: TableColumn, value: Json | undefined, text: string): string | undefined {
  const exact = valueText(value);
  return look === 'number' && exact && text.replace(/[,\s]/g, '') !== exact ? exact : undefined;
}
