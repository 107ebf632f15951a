// Resolved expressions: every one has a Spark type, and every column an id that is unique in the process.
import type { DataType, Value } from '../../core/types';
import type { AggregateBinding, ScalarBinding, WindowBinding } from '../../functions/binding/binding';
import type { Plan } from './nodes';

export type Expr =
  | Attribute
  | Literal
  | ScalarCall
  | Lambda
  | Variable
  | AggregateExpr
  | WindowFunction
  | WindowExpr
  | Grouping
  | Subquery;

export interface Attribute {
  readonly kind: 'attribute';
  readonly type: DataType;
  readonly id: number;
  readonly name: string;
  /** See `Field.declared`. An alias of the column keeps it, and anything computed from the column does not. */
  readonly declared?: DataType;
}

export interface Literal {
  readonly kind: 'literal';
  readonly type: DataType;
  readonly value: Value;
  /** What was written, if the analyser has cast it. A column is named after that. */
  readonly written?: Literal;
}

interface CallBase<Binding> {
  readonly type: DataType;
  readonly name: string;
  readonly args: readonly Expr[];
  readonly binding: Binding;
  /** What sets it apart from other calls with this name and these arguments: a seed, IGNORE NULLS, an order or a zone. */
  readonly variant?: string;
  /** How it was written, where that gives a column another name than the call alone would. */
  readonly written?: WrittenForm;
}

export type WrittenForm =
  /** `-a` rather than `negative(a)`, or BETWEEN rather than two comparisons. */
  | { readonly kind: 'operator' }
  /** `struct(a, b AS c)`, which is a `named_struct`. */
  | { readonly kind: 'struct'; readonly aliases: readonly (string | undefined)[] }
  /** A user's function, by the name that it was given. */
  | { readonly kind: 'user-function'; readonly name: string }
  /** The last arguments are the keys of WITHIN GROUP. */
  | { readonly kind: 'within-group'; readonly orders: readonly Omit<SortOrder, 'expr'>[] };

export interface ScalarCall extends CallBase<ScalarBinding> {
  readonly kind: 'call';
  /** A cast or padding that the analyser added. */
  readonly implicit?: boolean;
}

export interface AggregateExpr extends CallBase<AggregateBinding> {
  readonly kind: 'aggregate';
  readonly distinct: boolean;
  readonly filter?: Expr;
}

export interface WindowFunction extends CallBase<WindowBinding> {
  readonly kind: 'window-function';
}

export interface Lambda {
  readonly kind: 'lambda';
  readonly type: DataType;
  readonly parameters: readonly Variable[];
  readonly body: Expr;
}

export interface Variable extends Omit<Attribute, 'kind'> {
  readonly kind: 'variable';
}

export interface SortOrder {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface WindowExpr {
  readonly kind: 'window';
  readonly type: DataType;
  /** Not one of the expression's children, though its arguments are: an aggregate here does not group rows. */
  readonly call: AggregateExpr | WindowFunction;
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortOrder[];
  readonly frame?: Frame;
}

export interface Frame {
  readonly unit: 'rows' | 'range';
  readonly start: Bound;
  readonly end: Bound;
}

/** An offset is never negative. Without one the bound is unbounded. */
export type Bound =
  { readonly kind: 'current' } | { readonly kind: 'preceding' | 'following'; readonly offset?: Literal };

/** `grouping(a)` or `grouping_id()`, until the analyser has built the grouping sets. */
export interface Grouping {
  readonly kind: 'grouping';
  readonly type: DataType;
  readonly name: 'grouping' | 'grouping_id';
  readonly args: readonly Expr[];
}

export interface Subquery {
  readonly kind: 'subquery';
  readonly type: DataType;
  readonly id: number;
  readonly mode: 'scalar' | 'exists' | 'in';
  readonly plan: Plan;
  /** For IN, the values that are looked for, with the types of the plan's columns. */
  readonly values: readonly Expr[];
  /** The plan's outer references: attributes that it uses but does not make, and what each stands for outside. */
  readonly parameters: readonly Named[];
}

/** A column and how it is computed. One that is only passed on is its own expression. */
export interface Named<E extends Expr = Expr> {
  readonly attribute: Attribute;
  readonly expr: E;
}

let lastId = 0;

export function nextId(): number {
  return ++lastId;
}

export function newAttribute(name: string, type: DataType, declared?: DataType): Attribute {
  return { kind: 'attribute', id: nextId(), name, type, ...(declared && { declared }) };
}

export function copyAttribute({ name, type, declared }: Attribute): Attribute {
  return newAttribute(name, type, declared);
}

export function declaredType(expr: Expr): DataType | undefined {
  return expr.kind === 'attribute' ? expr.declared : undefined;
}

export function named<E extends Expr>(name: string, expr: E): Named<E> {
  return { attribute: newAttribute(name, expr.type, declaredType(expr)), expr };
}

export function passOn(attribute: Attribute): Named {
  return { attribute, expr: attribute };
}

export function isPassedOn({ attribute, expr }: Named): boolean {
  return expr.kind === 'attribute' && expr.id === attribute.id;
}

export function literal(type: DataType, value: Value): Literal {
  return { kind: 'literal', type, value };
}
