import type * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import { reason } from '../../core/reason';
import {
  BIGINT,
  BOOLEAN,
  decimal,
  DOUBLE,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TINYINT,
  VOID,
  type DataType,
  type Value,
} from '../../core/types';
import type { ExpressionBody } from '../../contract/ast';
import { intervalLiteral } from '../../functions/binding/literals';
import { invalid, nameOf, sure, unsupported } from './tree';

export function literal(type: DataType, value: Value): ExpressionBody {
  return { kind: 'literal', type, value };
}

export function readConstant(node: G.ConstantContext): ExpressionBody {
  const [number, interval, keyword] = [node.number(), node.interval(), node.literalType()];
  if (node.KW_NULL()) return literal(VOID, null);
  if (node.QUESTION()) throw unsupported(node, 'The parameter marker ? (use :name)');
  if (node.COLON()) return { kind: 'parameter', name: nameOf(sure(node.identifier())) };
  if (node.booleanValue()) return literal(BOOLEAN, node.getText().toLowerCase() === 'true');
  if (number) return readNumber(number);
  if (interval) return { kind: 'literal', ...intervalLiteral(intervalParts(interval)) };
  const text = node.stringLit().map(readString).join('');
  if (!keyword) return literal(STRING, text);
  if (keyword.KW_INTERVAL()) return { kind: 'literal', ...intervalLiteral([{ text, unit: '' }]) };
  return { kind: 'typed-literal', keyword: keyword.getText().toLowerCase(), value: text };
}

const ESCAPES: Readonly<Record<string, string>> = {
  '0': '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

export function readString(node: G.StringLitContext): string {
  const text = node.getText();
  if (/^r/i.test(text)) return text.slice(2, -1);
  const escape = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|([^]))|''|""/g;
  return text
    .slice(1, -1)
    .replace(escape, (all, short?: string, long?: string, octal?: string, other?: string) => {
      if (other) return ESCAPES[other] ?? other;
      if (octal) return String.fromCharCode(parseInt(octal, 8));
      const code = parseInt(short ?? long ?? '', 16);
      if (code > 0x10ffff)
        throw invalid(node, reason('INVALID_ESCAPE', '{all} is not a character.', { all }));
      if (code >= 0) return String.fromCodePoint(code);
      return all[0] === text[0] ? all[0] : all;
    });
}

const SUFFIXED_INTEGERS: Readonly<Record<string, readonly [DataType, number]>> = {
  Y: [TINYINT, 8],
  S: [SMALLINT, 16],
  L: [BIGINT, 64],
};

function readNumber(node: G.NumberContext): ExpressionBody {
  const [, digits, suffix] = sure(/^(.*?)(BD|[YSLDF]?)$/.exec(node.getText().toUpperCase()));
  if (suffix === 'D' || suffix === 'F' || (suffix === '' && digits.includes('E'))) {
    const value = suffix === 'F' ? Math.fround(Number(digits)) : Number(digits);
    if (!Number.isFinite(value))
      throw invalid(
        node,
        reason('INVALID_NUMERIC_LITERAL_RANGE', '{node} is out of range.', { node: node.getText() }),
      );
    return literal(suffix === 'F' ? FLOAT : DOUBLE, value);
  }
  if (suffix === 'BD' || digits.includes('.')) return readDecimal(node, digits);
  const value = BigInt(digits);
  const fits = (bits: number): boolean => BigInt.asIntN(bits, value) === value;
  if (suffix === '') {
    return fits(32)
      ? literal(INT, Number(value))
      : fits(64)
        ? literal(BIGINT, value)
        : readDecimal(node, digits);
  }
  const [type, bits] = SUFFIXED_INTEGERS[suffix];
  if (!fits(bits))
    throw invalid(
      node,
      reason('INVALID_NUMERIC_LITERAL_RANGE', '{node} is out of range for {kind}.', {
        node: node.getText(),
        kind: type.kind,
      }),
    );
  return literal(type, bits === 64 ? value : Number(value));
}

function readDecimal(node: G.NumberContext, digits: string): ExpressionBody {
  const [mantissa, exponent = '0'] = digits.split('E');
  const [whole, fraction = ''] = mantissa.split('.');
  const scale = fraction.length - Number(exponent);
  const unscaled = BigInt(whole + fraction);
  const precision = Math.max(String(unscaled).replace('-', '').length + Math.max(0, -scale), scale);
  if (precision > 38)
    throw invalid(
      node,
      reason('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', '{node} has more than the 38 digits of a decimal.', {
        node: node.getText(),
      }),
    );
  return literal(decimal(precision, Math.max(0, scale)), unscaled * 10n ** BigInt(Math.max(0, -scale)));
}

function intervalParts(node: G.IntervalContext): { text: string; unit: string; to?: string }[] {
  const valueOf = (value: G.IntervalValueContext): string => {
    const quoted = value.stringLit();
    if (!quoted) return value.getText();
    const text = readString(quoted);
    return !value.MINUS() ? text : text.startsWith('-') ? text.slice(1) : `-${text}`;
  };
  const several = node.errorCapturingMultiUnitsInterval();
  const range = node.errorCapturingUnitToUnitInterval();
  if (sure(several ?? range).getChildCount() > 1)
    throw invalid(node, reason('INVALID_INTERVAL_FORMAT', 'An interval can have only one from-to unit.'));
  if (several) {
    const body = several.multiUnitsInterval();
    const units = body.unitInMultiUnits().map((unit) => unit.getText().toLowerCase());
    return body.intervalValue().map((value, i) => ({ text: valueOf(value), unit: units[i] }));
  }
  const body = sure(range?._body);
  const [unit, to] = body.unitInUnitToUnit().map((name) => name.getText().toLowerCase());
  return [{ text: valueOf(body.intervalValue()), unit, to }];
}
