// Draws a plan as Spark does.

export interface TreeNode {
  readonly name: string;
  /** Follows the name directly, so it starts with a space or a bracket. */
  readonly detail: string;
  readonly children: readonly TreeNode[];
  readonly output?: readonly string[];
  /** A line such as `== Final Plan ==`, whose children are not indented. */
  readonly heading?: boolean;
}

export function drawTree(node: TreeNode, label = (of: TreeNode): string => of.name + of.detail): string {
  const lines: string[] = [];
  const draw = (current: TreeNode, first: string, rest: string): void => {
    lines.push(first + label(current));
    current.children.forEach((child, i) => {
      if (current.heading) draw(child, rest, rest);
      else if (i < current.children.length - 1) draw(child, `${rest}:- `, `${rest}:  `);
      else draw(child, `${rest}+- `, `${rest}   `);
    });
  };
  draw(node, '', '');
  return lines.join('\n');
}

const MAX_LISTED = 25;
const MAX_LENGTH = 400;

export function shortened(text: string): string {
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}...` : text;
}

export function list(items: readonly string[]): string {
  const shown =
    items.length > MAX_LISTED
      ? [...items.slice(0, MAX_LISTED - 1), `... ${items.length - MAX_LISTED + 1} more fields`]
      : items;
  return `[${shown.join(', ')}]`;
}

/** With commas between the thousands. `toLocaleString` would take most of the time of drawing a plan. */
export function countText(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
