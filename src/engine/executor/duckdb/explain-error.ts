// DuckDB gives its errors only as text. This is where that text is read, once, and becomes a reason.
import { reason, type Reason } from '../../core/reason';
import { rowReason } from '../../core/row-error';

const TYPE_NAMES: Readonly<Partial<Record<string, string>>> = {
  INT8: 'TINYINT',
  INT16: 'SMALLINT',
  INT32: 'INT',
  INT64: 'BIGINT',
};
const OPERATORS: Readonly<Partial<Record<string, string>>> = {
  addition: 'try_add',
  subtraction: 'try_subtract',
  multiplication: 'try_multiply',
};

function castOverflow(value: string, type: string): Reason {
  const target = TYPE_NAMES[type] ?? type;
  return rowReason(
    'CAST_OVERFLOW',
    `The value ${value} does not fit in ${target}. Use a wider type, or try_cast to get NULL.`,
  );
}

/** How V8, SpiderMonkey and JavaScriptCore refuse a string, an array or a BigInt of too great a length. */
const TOO_LONG =
  /^(Invalid (string|array) length|Maximum BigInt size|BigInt is too large|allocation size overflow|repeat count must be|Out of memory)/i;

/** For what a JavaScript function has thrown. */
export function explainKernelError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.name !== 'Error' && TOO_LONG.test(error.message)
    ? '[VALUE_TOO_LARGE] A function would make a value too large to hold. Use a smaller length, width or count.'
    : error.message;
}

/** DuckDB's error text in Spark's words, without the generated SQL that it quotes. */
export function explainDuckdbError(message: string): Reason {
  const text = message.replace(/\s+LINE \d+:[^]*$/, '');
  // Errors that our own SQL and JavaScript raise are worded already.
  const raised = /^Invalid (?:Input )?Error: ([^]*)$/.exec(text);
  if (raised) {
    const classed = /^\[([A-Z_.]+)\] ([^]*)$/.exec(raised[1]);
    return classed
      ? rowReason(classed[1], classed[2])
      : reason('FUNCTION_FAILED', '{message}', { message: raised[1] });
  }

  const arithmetic = /Overflow in (\w+) of (\w+)(?:\(\d+\))? \((.*?)\)/.exec(text);
  if (arithmetic) {
    const [, operation, type, operands] = arithmetic;
    const advice = `Use a wider type, or ${OPERATORS[operation] ?? 'try_add'} to get NULL.`;
    return rowReason('ARITHMETIC_OVERFLOW', `${operands} overflows ${TYPE_NAMES[type] ?? type}. ${advice}`);
  }
  const overflow = /^Out of Range Error: (Overflow .*?)[!.]?$/.exec(text);
  if (overflow) return rowReason('ARITHMETIC_OVERFLOW', `${overflow[1]}.`);

  const cast = /Type (\w+) with value (\S+) can't be cast .*destination type (\w+)/.exec(text);
  // Only a sum is ever 128 bits wide.
  if (cast?.[1] === 'INT128') {
    return rowReason(
      'ARITHMETIC_OVERFLOW',
      `The sum ${cast[2]} overflows BIGINT. Sum decimals, or use try_sum to get NULL.`,
    );
  }
  if (cast) return castOverflow(cast[2], cast[3]);
  const decimal =
    /(?:Casting|Could not cast|Failed to cast decimal) value "?([^\s"]+)"? to (?:type )?(\w+(?:\(.*?\))?)/.exec(
      text,
    );
  return decimal
    ? castOverflow(decimal[1], decimal[2])
    : reason('DUCKDB_ERROR', '{message}', { message: text });
}
