// A call being bound, and Spark's rules for checking its arguments.
import {
  arrayOf,
  DOUBLE,
  INT,
  STRING,
  TIMESTAMP,
  typeName,
  VOID,
  type ArrayType,
  type DataType,
  type MapType,
  type Value,
} from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { isIntegral, isNested, isNumeric, isOrderable } from '../../core/type-classes';
import { canStoreAssign, legacyComparedType, widerType } from './coercion';
import { castLiteral } from './literals';
import type { Argument, CallOptions, Environment, FunctionBinding } from './binding';

export interface CallShape {
  readonly name: string;
  readonly types: readonly DataType[];
  readonly env: Environment;
}

export interface Call extends CallShape {
  readonly args: readonly Argument[];
  readonly options: CallOptions;
}

export type Definition = (call: Call) => FunctionBinding;

/** A key holds all the names of one function, with spaces between them. */
export type Definitions = Readonly<Record<string, Definition>>;

export function typeInMessage(type: DataType): string {
  return typeName(type).toUpperCase();
}

export function invalid(call: CallShape, problem: string): ShufflebookError {
  return new ShufflebookError(
    'analysis',
    reason('DATATYPE_MISMATCH', '[DATATYPE_MISMATCH] `{name}` {problem}.', { name: call.name, problem }),
  );
}

export function unsupported(call: CallShape, variant: string): ShufflebookError {
  return new ShufflebookError(
    'unsupported',
    reason('UNSUPPORTED_FEATURE', '`{name}` {variant} is not supported.', { name: call.name, variant }),
  );
}

export function mismatch(call: CallShape, index: number, wanted: string): ShufflebookError {
  return invalid(
    call,
    `needs ${wanted} as argument ${index + 1}, but got ${typeInMessage(call.types[index])}`,
  );
}

export function wrongCount(call: Call, wanted: string): ShufflebookError {
  return new ShufflebookError(
    'analysis',
    reason('WRONG_NUM_ARGS', '[WRONG_NUM_ARGS] `{name}` takes {wanted}, but got {argCount}.', {
      name: call.name,
      wanted,
      argCount: call.args.length,
    }),
  );
}

export function arity(call: Call, min: number, max = min): void {
  if (call.args.length >= min && call.args.length <= max) return;
  const count = min === max ? `${min}` : max === Infinity ? `at least ${min}` : `${min} to ${max}`;
  throw wrongCount(call, `${count} argument${/(^|least )1$/.test(count) ? '' : 's'}`);
}

/** The target type, if Spark allows an implicit cast of the argument to it. */
export function implicit(call: Call, index: number, target: DataType): DataType {
  const type = call.types[index];
  if (canStoreAssign(type, target) || (type.kind === 'string' && !isNested(target))) return target;
  throw mismatch(call, index, typeInMessage(target));
}

/** Checks all the arguments, of which those after `required` may be left out. */
export function signature(call: Call, targets: readonly DataType[], required = targets.length): DataType[] {
  arity(call, required, targets.length);
  return call.args.map((_, i) => implicit(call, i, targets[i]));
}

export function numeric(call: Call, index: number): DataType {
  const type = call.types[index];
  if (isNumeric(type)) return type;
  if (type.kind === 'string' || type.kind === 'void') return DOUBLE;
  throw mismatch(call, index, 'a number');
}

export function integral(call: Call, index: number): DataType {
  const type = call.types[index];
  if (isIntegral(type)) return type;
  if (type.kind === 'void') return INT;
  throw mismatch(call, index, 'an integer');
}

export function anyTimestamp(call: Call, index: number): DataType {
  return call.types[index].kind === 'timestamp_ntz' ? call.types[index] : implicit(call, index, TIMESTAMP);
}

export function stringOrBinary(call: Call, index: number): DataType {
  return call.types[index].kind === 'binary' ? call.types[index] : implicit(call, index, STRING);
}

export function array(call: CallShape, index: number): ArrayType {
  const type = call.types[index];
  if (type.kind === 'array') return type;
  if (type.kind === 'void') return arrayOf(VOID);
  throw mismatch(call, index, 'an array');
}

export function map(call: CallShape, index: number): MapType {
  const type = call.types[index];
  if (type.kind === 'map') return type;
  throw mismatch(call, index, 'a map');
}

export function orderable<T extends DataType>(call: Call, type: T): T {
  if (isOrderable(type)) return type;
  throw invalid(call, `cannot compare values of type ${typeInMessage(type)}`);
}

export function commonType(call: CallShape, types: readonly DataType[] = call.types): DataType {
  // Two types with nothing else in common may both become strings, so without ANSI mode those go first.
  const strings = call.env.ansi ? [] : types.filter((type) => type.kind === 'string');
  return [...strings, ...types].reduce((common, type) => {
    const wider = widerType(common, type, call.env.ansi);
    if (wider) return wider;
    throw invalid(call, `cannot bring ${typeInMessage(common)} and ${typeInMessage(type)} to one type`);
  }, VOID);
}

/** `commonType`, where Spark without ANSI mode does not turn the other values into strings to meet a string. */
export function commonTypeOfKind(call: CallShape, types: readonly DataType[] = call.types): DataType {
  const common = commonType(call, types);
  const other = types.find(({ kind }) => kind !== 'string' && kind !== 'void');
  if (common.kind !== 'string' || !other) return common;
  throw invalid(call, `cannot bring STRING and ${typeInMessage(other)} to one type`);
}

/** The type in which two values are compared. */
export function comparedType(call: Call, a: DataType, b: DataType, equality: boolean): DataType {
  const legacy = call.env.ansi ? undefined : legacyComparedType(a, b, equality);
  return orderable(call, legacy ?? commonType(call, [a, b]));
}

/** The value of an argument that must be a literal, as the given type. */
export function literal(call: Call, index: number, type: DataType): Value {
  const arg = call.args[index];
  const cast = arg.literal && castLiteral(arg.literal.value, arg.type, implicit(call, index, type), call.env);
  if (cast) return cast.value;
  throw invalid(call, `needs a literal ${typeInMessage(type)} as argument ${index + 1}`);
}

/** The argument's text, if it is a string literal. */
export function literalText(call: Call, index: number): string | undefined {
  const value = call.args.at(index)?.literal?.value;
  return typeof value === 'string' ? value : undefined;
}

/** The same call with other arguments, for a function that is defined by another. */
export function withArguments(call: Call, args: readonly Argument[]): Call {
  return { ...call, args, types: args.map((arg) => arg.type) };
}

/** The zone in which a value of this type is read. */
export function zoneOf(call: Call, type: DataType): string {
  return type.kind === 'timestamp' ? call.env.timeZone : 'UTC';
}
