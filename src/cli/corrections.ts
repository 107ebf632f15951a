// The flags that correct how files are read.
import { Option, type Command } from 'commander';
import { didYouMean } from '../engine';
import type { Corrections, ImportReport, InputFile, Question, Shufflebook } from '../host/api';
import { charsetChoice, charsetOf, fieldsOf, INPUT_TABLE_NAMES, INPUT_TABLES, OpenQuestion } from '../ingest';
import { addPair, addPath, type Pair } from './arguments';
import { CommandError, WRONG_CALL } from './failure';
import { warn } from './terminal/output';

const ACTIONS = 'user_visit_action';
const SEPARATORS: Readonly<Record<string, string>> = { tab: '\t', '\\t': '\t', space: ' ', '^A': '\x01' };

/** Each takes a value for all files, or TABLE=VALUE for those of one table. */
const VALUE_FLAGS = {
  encoding: ['--encoding <name>', 'utf-8, gbk, windows-1251, shift_jis, or any other that a browser decodes'],
  separator: ['--separator <character>', 'the character between fields, or tab, space or ^A'],
  headerLine: ['--header-line <n>', 'the line that names the columns, or 0 for none'],
  sheet: ['--sheet <name>', 'the sheet of a workbook'],
  timeZone: ['--time-zone <zone>', 'the zone of times that name none'],
  dateOrder: ['--date-order <order>', 'day-first or month-first, for dates such as 01/02/2024'],
  decimalMark: ['--decimal-mark <mark>', '"." or ",", for numbers such as 1,234'],
  logFormat: ['--log-format <string>', "an access log's nginx log_format or Apache LogFormat string"],
  visitor: [
    '--visitor <address>',
    "forwarded-for or remote-addr: which of an access log's addresses is the visitor's",
  ],
} as const;

type ValueFlag = keyof typeof VALUE_FLAGS;

const ANSWERS: Partial<Record<Question['about'], string>> = {
  encoding: '--encoding NAME, such as gbk, windows-1252, windows-1251, shift_jis, big5 or euc-kr',
  headerLine: '--header-line N, or --header-line 0 if there is no header',
  dateOrder: '--date-order day-first or --date-order month-first',
  mapping: "--map FIELD=COLUMN, with the column's name or its number from 1",
};

export interface CorrectionOptions extends Partial<Record<ValueFlag, readonly string[]>> {
  readonly map?: readonly Pair[];
  readonly event?: readonly Pair[];
  readonly keepAssets?: boolean;
  readonly leaveOut?: readonly string[];
}

export function addCorrectionOptions(command: Command): void {
  command
    .option('--map <field=column>', 'which column fills a field, by name or number (repeatable)', addPair)
    .option(
      '--event <name=kind>',
      'what an event is: click, order, pay, step or impression (repeatable)',
      addPair,
    )
    .option('--leave-out <column>', "one of a log's own columns not to store (repeatable)", addPath)
    .option('--keep-assets', "keep an access log's requests for styles, scripts, images and fonts");
  for (const [flag, meaning] of Object.values(VALUE_FLAGS))
    command.addOption(new Option(flag, meaning).argParser(addPath));
}

export function withCorrections(files: readonly InputFile[], options: CorrectionOptions): InputFile[] {
  const tables = files.map(({ table = '' }) => table.toLowerCase());
  const mapped = (options.map ?? []).map(([key, column]) => ({ ...mappedField(key, tables), column }));
  return files.map((file, i) => {
    const mapping = mapped
      .filter(({ table }) => table === tables[i])
      .map(({ field, column }) => [field, column || null]);
    const values = (Object.keys(VALUE_FLAGS) as ValueFlag[]).flatMap((key) => {
      const text = valueFor(options[key] ?? [], tables[i], tables);
      if (text === undefined) return [];
      // A format is the action log's, if there is one, unless it names another table.
      const meant =
        tables[i] === ACTIONS || !tables.includes(ACTIONS) || options[key]?.includes(`${tables[i]}=${text}`);
      if (key === 'logFormat' && !meant) return [];
      const charset = key === 'encoding' && charsetOf(text);
      return charset ? Object.entries(charsetChoice(charset)) : [[key, parsed(key, text)]];
    });
    const corrections: Corrections = {
      ...Object.fromEntries(values),
      mapping: mapping.length > 0 ? Object.fromEntries(mapping) : undefined,
      events: options.event && Object.fromEntries(options.event),
      keepAssets: options.keepAssets,
      leaveOut: options.leaveOut,
    };
    return { ...file, corrections };
  });
}

/** A field without `TABLE.` before it belongs to the first table that has it, and logs come first. */
function mappedField(key: string, given: readonly string[]): { table: string; field: string } {
  const inputs = INPUT_TABLE_NAMES.filter((table) => given.includes(table));
  const fields = inputs
    .sort((a, b) => INPUT_TABLES[a].role.localeCompare(INPUT_TABLES[b].role))
    .flatMap((table) => fieldsOf(table).map((field) => ({ table, field })));
  const found = fields.find(({ table, field }) => key === field || key === `${table}.${field}`);
  if (found) return found;
  const names = [...new Set(fields.map(({ field }) => field))];
  const help = names.length > 0 ? didYouMean(key, names) || ` The fields are ${names.join(', ')}.` : '';
  throw new CommandError(`--map: none of the input tables given has a field \`${key}\`.${help}`, WRONG_CALL);
}

function valueFor(values: readonly string[], table: string, tables: readonly string[]): string | undefined {
  const own = values.findLast((value) => value.startsWith(`${table}=`))?.slice(table.length + 1);
  return own ?? values.findLast((value) => !tables.some((other) => value.startsWith(`${other}=`)));
}

function parsed(key: ValueFlag, text: string): string | number {
  if (key === 'separator') return SEPARATORS[text] ?? text;
  return key === 'headerLine' && /^\d+$/.test(text) ? Number(text) : text;
}

/** Imports, and says which flag answers a question. */
export async function importOrAsk(
  shufflebook: Shufflebook,
  files: readonly InputFile[],
): Promise<ImportReport> {
  try {
    return await shufflebook.importFiles(files, { onWarning: warn });
  } catch (error) {
    if (!(error instanceof OpenQuestion) || !ANSWERS[error.about]) throw error;
    throw new CommandError(`${error.message} Use ${ANSWERS[error.about]}.`);
  }
}
