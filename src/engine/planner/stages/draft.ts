// A task under construction. It always has SQL, and has columnar steps up to the first operator without a columnar form.
import type { Columnar, Operator, Remainder, ColumnarStep } from '../../contract/steps';
import type { TaskInput } from '../../contract/stage';
import { nextId, type Attribute } from '../../contract/plan/expression';
import { Unsupported } from '../columnar/unsupported';
import { readRelation, typesOf, unionAll } from './select-sql';

export interface Draft {
  readonly sql: string;
  readonly inputs: readonly TaskInput[];
  readonly columnar?: Columnar;
  readonly whyNotColumnar?: string;
}

/** An operator's input, with the columns that its SQL gives. */
type Operand = readonly [draft: Draft, output: readonly Attribute[]];

const REDUCING: readonly Operator['kind'][] = ['aggregate', 'top', 'slice'];

/** Puts an operator on its inputs. */
export function combine(
  operands: readonly Operand[],
  sql: (...inputs: string[]) => string,
  step: ((...inputs: ColumnarStep[]) => ColumnarStep) | Unsupported,
): Draft {
  const drafts = operands.map(([draft]) => draft);
  const whole = {
    sql: sql(...drafts.map((draft) => draft.sql)),
    inputs: drafts.flatMap(({ inputs }) => inputs),
    whyNotColumnar:
      drafts.find((draft) => draft.whyNotColumnar)?.whyNotColumnar ??
      (step instanceof Unsupported ? step.reason : undefined),
  };
  const steps = drafts.flatMap(({ columnar }) => (columnar && 'step' in columnar ? [columnar.step] : []));
  if (!(step instanceof Unsupported) && steps.length === drafts.length)
    return { ...whole, columnar: { step: step(...steps) } };
  const remainders = operands.map(remainderOf);
  const parts = remainders.flatMap((remainder) => remainder.parts);
  if (parts.length === 0) return whole;
  const reads = remainders.flatMap((remainder) => remainder.reads);
  return { ...whole, columnar: { sql: sql(...remainders.map((remainder) => remainder.sql)), reads, parts } };
}

export function concatenate(drafts: readonly Draft[], output: readonly Attribute[]): Draft {
  if (drafts.length === 1) return drafts[0];
  return combine(
    drafts.map((draft) => [draft, output]),
    (...statements) => unionAll(statements),
    (...inputs) => ({ kind: 'union', inputs }),
  );
}

/** Loading rows into DuckDB costs more than most operators, so steps feed DuckDB only if they reduce their rows. */
function remainderOf([{ sql, inputs, columnar }, output]: Operand): Remainder {
  if (columnar && 'sql' in columnar) return columnar;
  if (!columnar || !reduces(columnar.step))
    return { sql, reads: inputs.map(({ relation }) => relation), parts: [] };
  const part = {
    relation: `part_${nextId()}`,
    types: typesOf(output),
    step: withAColumn(columnar.step, output),
  };
  return { sql: readRelation(part.relation, output), reads: [], parts: [part] };
}

/** A relation has at least one column, so where a plan has none a constant stands in. */
function withAColumn(step: ColumnarStep, output: readonly Attribute[]): ColumnarStep {
  if (output.length > 0) return step;
  const [type] = typesOf(output);
  const columns = [{ kind: 'literal', type, value: true }] as const;
  return { kind: 'apply', operators: [{ kind: 'project', columns }], input: step };
}

function reduces(step: ColumnarStep): boolean {
  if (step.kind === 'join') return step.type === 'semi' || (reduces(step.left) && step.type !== 'inner');
  if (step.kind !== 'apply') return false;
  return step.operators.some(({ kind }) => REDUCING.includes(kind)) || reduces(step.input);
}
