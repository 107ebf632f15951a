// The columns that several files, and the table they are appended to, give a plain table.
import { phrase, reason, typeName, type DataType, type Reason, type Schema } from '../../engine';
import { listed } from '../layouts/notes';
import { widenedNote } from '../tables/append';
import { isNamed } from '../contract/sql-text';
import type { FileColumn, RowFormat } from '../rows/format';
import {
  ANY_TYPE,
  hasDecimalComma,
  inferredType,
  isDecimalMarkAmbiguous,
  typesThatHold,
} from '../rows/inference';
import { inputError } from '../contract/source-file';
import type { SurveyedFile } from './survey';

export interface TableColumns {
  readonly schema: Schema;
  /** For each file, its columns in the schema's order. */
  readonly files: readonly { readonly columns: FileColumn[]; readonly decimalCommas: boolean[] }[];
  readonly warnings: Reason[];
}

export function plainColumns(
  table: string,
  parts: readonly SurveyedFile[],
  stored: Schema | undefined,
): TableColumns {
  const names = columnNames(table, parts, stored);
  const warnings: Reason[] = [];
  const files = parts.map(() => ({ columns: [] as FileColumn[], decimalCommas: [] as boolean[] }));
  const schema = names.map((name) => {
    const places = parts.map(({ format }) => format.columns.findIndex(isNamed(name)));
    const masks = parts.map(({ pieces }, i) =>
      pieces.reduce((mask, { survey }) => mask & (survey.columns[places[i]]?.types ?? ANY_TYPE), ANY_TYPE),
    );
    const columns = parts.map(
      ({ format }, i): FileColumn =>
        format.columns[places[i]] ?? { name, field: undefined, content: { kind: 'inferred' } },
    );
    const held = stored?.find(isNamed(name))?.type;
    const mask = masks.reduce((all, each) => all & each, held ? typesThatHold(held) : ANY_TYPE);
    const type = givenType(name, parts, columns, held) ?? inferredType(mask);
    const comma = type.kind === 'double' && hasDecimalComma(mask);
    const formats = parts.map(({ format }) => format);
    warnings.push(...typeNotes(table, { name, type }, mask, formats));
    if (held && typeName(held) !== typeName(type)) warnings.push(widenedNote(table, name, held, type));
    files.forEach((file, i) => {
      file.columns.push(columns[i]);
      file.decimalCommas.push(comma);
    });
    return { name, type };
  });
  return { schema, files, warnings };
}

/** Where a column's type is not what the user may expect. `mask` has the types that its values fit. */
export function typeNotes(
  table: string,
  { name, type }: Schema[number],
  mask: number,
  formats: readonly RowFormat[],
): Reason[] {
  const notes: Reason[] = [];
  const comma = type.kind === 'double' && hasDecimalComma(mask);
  if (isDecimalMarkAmbiguous(mask)) {
    notes.push(
      phrase(
        '{table}: {name} is read as text, since its "." or "," could mark decimals or thousands. Name the decimal mark.',
        { table, name },
      ),
    );
  } else if (comma && !formats.every(({ semicolons, decimalMark }) => semicolons || decimalMark)) {
    notes.push(phrase('{table}: {name} is read as numbers with a decimal comma.', { table, name }));
  }
  return notes;
}

/** JSON leaves out a key that has no value. In any other file, a missing column means another table. */
function columnNames(table: string, parts: readonly SurveyedFile[], stored: Schema | undefined): string[] {
  const names = (stored ?? parts[0].format.columns).map(({ name }) => name);
  for (const { file, saved, format } of parts) {
    const added = format.columns
      .filter(({ name }) => !names.some((known) => isNamed(known)({ name })))
      .map(({ name }) => name);
    const lacking = names.filter((name) => !format.columns.some(isNamed(name)));
    if (saved.kind === 'json' && !(stored && added.length > 0)) names.push(...added);
    else if (added.length + lacking.length > 0) {
      const other = stored
        ? phrase('the stored table `{table}`', { table })
        : phrase('{name}, which is also for `{table}`', { name: parts[0].file.name, table });
      throw inputError(
        file.name,
        reason('COLUMNS_DIFFER', 'its columns differ from those of {other}: {added}.', {
          other,
          added: listed([...added, ...lacking]),
        }),
      );
    }
  }
  return names;
}

/** The type that the files themselves declare, if any does. */
function givenType(
  name: string,
  parts: readonly SurveyedFile[],
  columns: readonly FileColumn[],
  held: DataType | undefined,
): DataType | undefined {
  const types = columns.map(({ content }) => (content.kind === 'typed' ? content.type : undefined));
  const declared = types.find((type) => type !== undefined);
  if (!declared) return undefined;
  const wanted = typeName(held ?? declared);
  const other = types.findIndex((type) => !type || typeName(type) !== wanted);
  if (other < 0) return declared;
  const found = types[other];
  throw inputError(
    parts[other].file.name,
    reason('INCOMPATIBLE_COLUMN_TYPE', "its column {name} is {found}, but the table's is {wanted}.", {
      name,
      found: found ? typeName(found) : phrase('untyped text'),
      wanted,
    }),
  );
}
