import { isTimeZone, listOf, phrase, reason, ShufflebookError, suggestion, type Reason } from '../../engine';
import type { Corrections, FileChoice, InputFile } from '../contract/api';
import { inputError } from '../contract/source-file';
import { quoted } from '../text/cells';
import { charsetOf } from '../text/charsets';
import { isTableName } from '../contract/sql-text';

const EVENT_KINDS = ['click', 'order', 'pay', 'step', 'impression'] as const;

type Rule = readonly [expected: Reason, test: (value: unknown) => boolean];

function oneOf(values: readonly unknown[]): Rule {
  return [
    phrase('one of {values}', { values: listOf(values.map((value) => JSON.stringify(value))) }),
    (value) => values.includes(value),
  ];
}

function text(expected: Reason, test: (value: string) => boolean): Rule {
  return [expected, (value) => typeof value === 'string' && test(value)];
}

function eachValue([expected, test]: Rule): Rule {
  return [
    phrase('{expected} for each key', { expected }),
    (value) => typeof value === 'object' && value !== null && Object.values(value).every(test),
  ];
}

const CHARSET = text(
  phrase('an encoding such as utf-8, gbk, windows-1251 or shift_jis'),
  (label) => charsetOf(label) !== undefined,
);

const RULES: Readonly<Record<keyof Corrections, Rule>> = {
  encoding: CHARSET,
  charset: CHARSET,
  separator: text(phrase('one ASCII character, and no quote or line end'), (value) =>
    /^(?!["\r\n])\p{ASCII}$/u.test(value),
  ),
  headerLine: [phrase('a whole number from 0'), (value) => Number.isInteger(value) && Number(value) >= 0],
  sheet: text(phrase('a name'), () => true),
  timeZone: text(phrase('a region such as Asia/Shanghai or an offset such as +08:00'), isTimeZone),
  dateOrder: oneOf(['day-first', 'month-first']),
  decimalMark: oneOf(['.', ',']),
  mapping: eachValue([phrase('a column or null'), (value) => value === null || typeof value === 'string']),
  events: eachValue(oneOf(EVENT_KINDS)),
  keepAssets: oneOf([true, false]),
  logFormat: text(phrase("nginx's log_format or Apache's LogFormat string"), () => true),
  visitor: oneOf(['forwarded-for', 'remote-addr']),
  leaveOut: [
    phrase('a list of columns'),
    (value) => Array.isArray(value) && value.every((each) => typeof each === 'string'),
  ],
};

export function checkInput(input: InputFile): void {
  checkChoice(input.name, input);
  for (const [name, choice] of Object.entries(input.members ?? {})) if (choice) checkChoice(name, choice);
}

function checkChoice(name: string, { table, corrections = {} }: FileChoice): void {
  if (table !== undefined && !isTableName(table)) {
    throw inputError(
      name,
      reason('INVALID_TABLE_NAME', '{table} cannot name a table. Use letters, digits and underscores.', {
        table: quoted(table),
      }),
    );
  }
  for (const [key, value] of Object.entries(corrections)) {
    if (!Object.hasOwn(RULES, key)) {
      throw new ShufflebookError(
        'parameter',
        reason('UNKNOWN_CORRECTION', 'There is no correction `{key}`.{suggestion}', {
          key,
          suggestion: suggestion(key, Object.keys(RULES)),
        }),
      );
    }
    const [expected, test] = RULES[key as keyof Corrections];
    if (value !== undefined && !test(value)) {
      throw new ShufflebookError(
        'parameter',
        reason('INVALID_CORRECTION', '`{key}` must be {expected}, but got {value}.', {
          key,
          expected,
          value: JSON.stringify(value),
        }),
      );
    }
  }
}
