// The parsed plan. As in Spark, a leading quote marks what is not resolved yet.
import type * as Ast from '../../contract/ast';
import type { Frame, UnaryOperation } from '../../contract/frames';
import { list, shortened, type TreeNode } from './tree';

function node(name: string, detail: string, ...children: TreeNode[]): TreeNode {
  return { name: `'${name}`, detail: detail && ` ${detail}`, children };
}

function text({ text: written }: Ast.Source): string {
  return shortened(written.replace(/\s+/g, ' '));
}

function items(selected: readonly Ast.SelectItem[]): string {
  return list(
    selected.map(
      ({ expression, aliases }) => text(expression) + (aliases.length > 0 ? ` AS ${aliases.join(', ')}` : ''),
    ),
  );
}

export function parsedTree({ ctes, body, organization }: Ast.Query): TreeNode {
  const tree = organized(bodyTree(body), organization);
  if (ctes.length === 0) return tree;
  return node(
    'CTE',
    list(ctes.map((cte) => cte.name)),
    ...ctes.map((cte) => node('SubqueryAlias', cte.name, parsedTree(cte.query))),
    tree,
  );
}

function organized(
  child: TreeNode,
  { orderBy, sortBy, distributeBy, limit, offset }: Ast.Organization,
): TreeNode {
  const sorts = [...orderBy, ...sortBy].map(sortText);
  let tree = child;
  if (distributeBy.length > 0) tree = node('RepartitionByExpression', list(distributeBy.map(text)), tree);
  if (sorts.length > 0) tree = node('Sort', `${list(sorts)}, ${orderBy.length > 0}`, tree);
  if (offset) tree = node('Offset', text(offset), tree);
  return limit ? node('GlobalLimit', text(limit), tree) : tree;
}

function pipeTree(operator: Ast.PipeOperator, child: TreeNode): TreeNode {
  switch (operator.kind) {
    case 'select':
      return selectTree(operator.select, child);
    case 'extend':
      return node('Project', `*, ${items(operator.items)}`, child);
    case 'set':
      return node(
        'Project',
        `*, ${items([{ expression: operator.value, aliases: operator.column.parts }])}`,
        child,
      );
    case 'drop':
      return node('Project', `* EXCEPT ${list(operator.columns.map(text))}`, child);
    case 'where':
      return node('Filter', text(operator.condition), child);
    case 'aggregate':
      return node('Aggregate', `${items(operator.keys)}, ${items(operator.items)}`, child);
    case 'organize':
      return organized(child, operator.organization);
  }
}

function bodyTree(body: Ast.QueryBody): TreeNode {
  if (body.kind === 'nested') return parsedTree(body.query);
  if (body.kind !== 'select')
    return node(capitalised(body.kind), body.all ? 'All' : 'Distinct', ...body.inputs.map(bodyTree));
  return selectTree(body, relationTree(body.from));
}

function selectTree(body: Ast.Select, from: TreeNode): TreeNode {
  let tree = from;
  if (body.where) tree = node('Filter', text(body.where), tree);
  tree = body.groupBy
    ? node('Aggregate', `${list(body.groupBy.keys.map(text))}, ${items(body.items)}`, tree)
    : node('Project', items(body.items), tree);
  if (body.having) tree = node('UnresolvedHaving', text(body.having), tree);
  if (body.distinct) tree = node('Distinct', '', tree);
  return body.hints.reduceRight((child, hint) => node('UnresolvedHint', text(hint), child), tree);
}

function frameTree({ operation }: Frame): TreeNode {
  switch (operation.kind) {
    case 'query':
      return parsedTree(operation.query);
    case 'relation':
      return relationTree(operation.relation);
    case 'set':
      return node(
        capitalised(operation.operator),
        operation.all ? 'All' : 'Distinct',
        ...operation.inputs.map(frameTree),
      );
    default:
      return node(...frameStep(operation), frameTree(operation.input));
  }
}

function frameStep(step: UnaryOperation): [name: string, detail: string] {
  switch (step.kind) {
    case 'select':
      return step.groupBy
        ? ['Aggregate', `${list(step.groupBy.keys.map(text))}, ${items(step.items)}`]
        : ['Project', items(step.items)];
    case 'with-columns':
      return ['Project', `*, ${items(step.items)}`];
    case 'drop':
      return ['DataFrameDropColumns', list([...step.names, ...step.columns.map(text)])];
    case 'filter':
      return ['Filter', text(step.condition)];
    case 'sort':
      return ['Sort', `${list(step.orders.map(sortText))}, ${step.global}`];
    case 'limit':
      return step.count === undefined ? ['Offset', String(step.offset)] : ['GlobalLimit', String(step.count)];
    case 'distinct':
      return ['Deduplicate', list(step.subset ?? ['*'])];
    case 'alias':
      return ['SubqueryAlias', step.name];
    case 'hint':
      return ['UnresolvedHint', text(step.hint)];
    case 'repartition':
      return ['Repartition', `${step.method}, ${list(step.keys.map(text))}, ${step.partitions ?? 'default'}`];
    case 'sample':
      return ['Sample', `${step.from}, ${step.to}, ${step.seed}`];
  }
}

function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

function sortText({ expression, descending }: Ast.SortItem): string {
  return `${text(expression)} ${descending ? 'DESC' : 'ASC'}`;
}

function relationTree(relation: Ast.Relation | undefined): TreeNode {
  switch (relation?.kind) {
    case undefined:
      return { name: 'OneRowRelation', detail: '', children: [] };
    case 'table':
      return node('UnresolvedRelation', list(relation.name));
    case 'query':
      return parsedTree(relation.query);
    case 'values':
      return node('UnresolvedInlineTable', list(relation.rows.map(text)));
    case 'function':
      return node('UnresolvedTableValuedFunction', text(relation.call));
    case 'alias':
      return node('SubqueryAlias', relation.name, relationTree(relation.child));
    case 'frame':
      return frameTree(relation.frame);
    case 'pipe':
      return pipeTree(relation.operator, relationTree(relation.child));
    case 'sample':
      return node(
        'Sample',
        'rows' in relation.size ? `${text(relation.size.rows)} rows` : String(relation.size.fraction),
        relationTree(relation.child),
      );
    case 'lateral-view':
      return node(
        'Generate',
        `${relation.call.name}(${relation.call.args.map(text).join(', ')})`,
        relationTree(relation.child),
      );
    case 'pivot':
      return node(
        'Pivot',
        `${text(relation.column)}, ${items(relation.values)}, ${items(relation.aggregates)}`,
        relationTree(relation.child),
      );
    case 'unpivot':
      return node(
        'Unpivot',
        `${list(relation.sets.map(({ members }) => list(members.map(text))))}, ${relation.labelName}, ${list(relation.valueNames)}`,
        relationTree(relation.child),
      );
    case 'join': {
      const { criteria, type } = relation;
      const condition = !criteria
        ? ''
        : 'on' in criteria
          ? `, ${text(criteria.on)}`
          : `, using ${[criteria.using].flat().join(', ')}`;
      return node('Join', type + condition, relationTree(relation.left), relationTree(relation.right));
    }
  }
}
