// The syntax trees that DataFrames are made of.
import type * as Ast from '../../../contract/ast';
import { NOWHERE, type Frame } from '../../../contract/frames';
import { preview } from '../../../contract/rdd/plain-data';
import type { SparkType } from '../../../core/spark-type';
import * as types from '../../../core/types';
import type { Deferred } from '../../rdd/frame-protocol';
import { check } from '../arguments';
import type { Shared } from '../connection';

const MAX_TEXT = 300;
const INFIX = /^([^\w[]+|and|or)$/;

/** Has the type of what the driver will put in its place. */
function deferred<T>(part: Deferred<Shared>): T {
  return part as T;
}

export const frameOf = (frame: Shared): Frame => deferred({ deferred: 'frame', frame });
export const queryOf = (frame: Shared): Ast.Query => deferred({ deferred: 'query', frame });
export const typeOf = (type: SparkType): types.DataType => deferred({ deferred: 'type', type });
export const parsed = (text: string): Ast.Expression => deferred({ deferred: 'expression', text });

export function itemOf(expression: Ast.Expression, aliases: readonly string[]): Ast.SelectItem {
  // The text may end in an alias of its own.
  const isText = 'deferred' in expression && aliases.length === 0;
  return isText ? deferred({ deferred: 'item', text: expression.text }) : { expression, aliases };
}

export function relationOf(frame: Shared): Ast.Relation {
  return { position: NOWHERE, kind: 'frame', frame: frameOf(frame) };
}

export function expression(text: string, body: Ast.ExpressionBody): Ast.Expression {
  return { position: NOWHERE, text: text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text, ...body };
}

export function call(name: string, args: readonly Ast.Expression[], more?: Partial<Ast.CallBody>): Ast.Call {
  const texts = args.map(({ text }) => text);
  const text =
    INFIX.test(name) && args.length > 1
      ? `(${texts.join(` ${name.toUpperCase()} `)})`
      : `${name}(${texts.join(', ')})`;
  return expression(text, { kind: 'call', name, args, ...more }) as Ast.Call;
}

/** A dotted name, whose parts may be in backticks. */
export function nameParts(name: string): string[] {
  check(
    /^(`([^`]|``)*`|[^.`]+)(\.(`([^`]|``)*`|[^.`]+))*$/.test(name),
    'A name',
    'backticks around a part with a dot or a backtick',
    name,
  );
  return Array.from(
    name.matchAll(/`((?:[^`]|``)*)`|[^.]+/g),
    ([part, quoted]) => quoted?.replaceAll('``', '`') ?? part,
  );
}

export function tableName(name: string): Ast.TableName {
  check(typeof name === 'string', 'A table', 'a name', name);
  return { position: NOWHERE, parts: nameParts(name) };
}

export function reference(name: string, of?: Ast.FrameReference): Ast.Expression {
  const parts = nameParts(name);
  if (name !== '*' && !name.endsWith('.*')) return expression(name, { kind: 'name', parts, of });
  return expression(name, { kind: 'star', qualifier: parts.slice(0, -1), except: [] });
}

export function typedLiteral(type: types.DataType, value: types.Value): Ast.Expression {
  return expression(value === null ? 'NULL' : String(value), { kind: 'literal', type, value });
}

export function literal(value: unknown): Ast.Expression {
  if (value === null || value === undefined) return typedLiteral(types.VOID, null);
  if (typeof value === 'boolean') return typedLiteral(types.BOOLEAN, value);
  if (typeof value === 'string') return typedLiteral(types.STRING, value);
  if (typeof value === 'number') {
    if (Object.is(value | 0, value)) return typedLiteral(types.INT, value);
    const whole = Number.isSafeInteger(value) && value !== 0;
    return whole ? typedLiteral(types.BIGINT, BigInt(value)) : typedLiteral(types.DOUBLE, value);
  }
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value)
    return typedLiteral(types.BIGINT, value);
  if (value instanceof Uint8Array) return typedLiteral(types.BINARY, value);
  const isTime = value instanceof Date && !Number.isNaN(value.getTime());
  check(
    isTime,
    'A literal',
    'a number within 64 bits, a string, a boolean, null, a Date, bytes or an array',
    preview(value),
  );
  return typedLiteral(types.TIMESTAMP, BigInt((value as Date).getTime()) * 1000n);
}
