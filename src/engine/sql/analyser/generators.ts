import type * as Ast from '../../contract/ast';
import { reason } from '../../core/reason';
import type { GeneratorBinding } from '../../functions/binding/binding';
import { newAttribute, type Expr } from '../../contract/plan/expression';
import type { Generate } from '../../contract/plan/nodes';
import { analysisError } from './context';

export type Generator = Omit<Generate, 'child'>;

export function generatorOf(
  syntax: Ast.Call,
  binding: GeneratorBinding,
  args: readonly Expr[],
  aliases: readonly string[],
): Generator {
  const { columns } = binding;
  if (aliases.length > 0 && aliases.length !== columns.length) {
    throw analysisError(
      syntax.position,
      reason(
        'UDTF_ALIAS_NUMBER_MISMATCH',
        '{name} makes {columnCount} column(s) here, but {aliaseCount} name(s) are given.',
        { name: syntax.name, columnCount: columns.length, aliaseCount: aliases.length },
      ),
    );
  }
  const generated = columns.map(({ name, type }, i) => newAttribute(aliases[i] ?? name, type));
  return { kind: 'generate', name: syntax.name, args, binding, outer: binding.outer, generated };
}
