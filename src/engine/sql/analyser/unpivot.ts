// UNPIVOT, as an Expand with a projection for each listed set of columns.
import { STRING } from '../../core/types';
import { reason } from '../../core/reason';
import type * as Ast from '../../contract/ast';
import { call, cast, or, text } from '../plan/build';
import { newAttribute } from '../../contract/plan/expression';
import { idsOf, referencesOf, usesAny } from '../plan/expression-tree';
import { filter } from '../plan/plan-tree';
import { analysisError, type Context, type Scoped } from './context';
import { resolve, writtenName } from './expressions';
import { analyseRelation } from './relations';
import { resolveSelectList } from './select-items';
import { commonType } from './set-operations';

export function analyseUnpivot(syntax: Ast.Relation & { kind: 'unpivot' }, context: Context): Scoped {
  const { plan, columns } = analyseRelation(syntax.child, context);
  const sets = syntax.sets.map(({ members, label }) => {
    if (members.length !== syntax.valueNames.length) {
      throw analysisError(
        members[0].position,
        reason(
          'UNPIVOT_VALUE_SIZE_MISMATCH',
          'UNPIVOT makes {valueNameCount} value column(s), but this entry has {memberCount}.',
          { valueNameCount: syntax.valueNames.length, memberCount: members.length },
        ),
      );
    }
    return {
      label: label ?? members.map(writtenName).join('_'),
      exprs: members.map((member) => resolve(member, { context, columns })),
    };
  });
  const used = idsOf(referencesOf(sets.flatMap(({ exprs }) => exprs)));
  const kept = syntax.keys
    ? resolveSelectList(syntax.keys, { context, columns }).items
    : columns.filter(({ hidden, expr }) => !hidden && !usesAny(expr, used));
  const values = syntax.valueNames.map((name, i) => {
    const types = sets.map(({ exprs }) => exprs[i].type);
    const what = `Column \`${name}\` of the UNPIVOT`;
    const typed = types.filter((type) => type.kind !== 'void');
    // Unlike UNION, Spark's UNPIVOT does not convert between strings and other types.
    if (new Set(typed.map((type) => type.kind === 'string')).size > 1)
      throw analysisError(
        syntax.position,
        reason(
          'UNPIVOT_VALUE_DATA_TYPE_MISMATCH',
          '{what} mixes strings with another type. Cast them first.',
          { what },
        ),
      );
    return newAttribute(name, commonType(types, syntax.position, what, context.env.ansi));
  });
  const output = [
    ...kept.map(({ name, expr }) => newAttribute(name, expr.type)),
    newAttribute(syntax.labelName, STRING),
    ...values,
  ];
  const projections = sets.map(({ label, exprs }) => [
    ...kept.map(({ expr }) => expr),
    text(label),
    ...exprs.map((expr, i) => cast(expr, values[i].type, context.env)),
  ]);
  const present = syntax.includeNulls ? [] : [or(values.map((value) => call('isnotnull', value)))];
  return {
    plan: filter({ kind: 'expand', child: plan, projections, output }, present),
    columns: output.map((expr, i) => ({ name: expr.name, qualifier: kept[i]?.qualifier, expr })),
  };
}
