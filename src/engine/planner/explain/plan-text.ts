// Prints a logged plan as EXPLAIN does.
import { bytesText } from '../../core/size-text';
import type { LoggedPlan, PlanOperator } from '../../contract/logged-plan';
import { countText, drawTree, list, type TreeNode } from './tree';

export function planText({ root, subqueries, note }: LoggedPlan, formatted = false): string {
  const trees = [root, ...subqueries].map(queryNode);
  const body = formatted ? numbered(trees) : trees.map((tree) => drawTree(tree)).join('\n\n');
  return `== Physical Plan ==\n${body}\n${note ? `\nNote: ${note}\n` : ''}`;
}

function queryNode(operator: PlanOperator): TreeNode {
  if (!operator.adaptive) return operatorNode(operator);
  const { initialPlan } = operator.adaptive;
  const heading = (name: string, root: PlanOperator): TreeNode => ({
    name,
    detail: '',
    heading: true,
    children: [operatorNode(root)],
  });
  return {
    name: 'AdaptiveSparkPlan',
    detail: ` isFinalPlan=${initialPlan !== undefined}`,
    children: initialPlan
      ? [heading('== Final Plan ==', operator), heading('== Initial Plan ==', initialPlan)]
      : [operatorNode(operator)],
  };
}

function operatorNode({ name, detail, rows, stage, output, children }: PlanOperator): TreeNode {
  const figures =
    (rows === undefined ? '' : `, rows=${countText(rows)}`) +
    (stage ? `, size=${bytesText(stage.bytes)}` : '');
  return { name, detail: detail + figures, output, children: children.map(queryNode) };
}

/** An outline of numbered operators, then the details of each. */
function numbered(trees: readonly TreeNode[]): string {
  const postOrder = (node: TreeNode): TreeNode[] => [...node.children.flatMap(postOrder), node];
  const nodes = trees.flatMap(postOrder);
  const details = nodes.map(({ name, detail, output }, i) =>
    [
      `(${i + 1}) ${name}`,
      output && `Output [${output.length}]: ${list(output)}`,
      detail && `Arguments: ${detail.trim()}`,
    ]
      .filter(Boolean)
      .join('\n'),
  );
  return [
    ...trees.map((tree) => drawTree(tree, (node) => `${node.name} (${nodes.indexOf(node) + 1})`)),
    ...details,
  ].join('\n\n');
}
