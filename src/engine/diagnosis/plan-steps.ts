/** One operator of a logged plan. */
export interface PlanStep {
  readonly name: string;
  /** Follows the name directly. It has no column ids and no row count. */
  readonly detail: string;
  readonly depth: number;
  readonly rows?: number;
  /** Of a query stage, whose operators are below it. */
  readonly stageId?: number;
  readonly children: PlanStep[];
}

const LINE = /^([ :+-]*)([A-Za-z]+|==)(.*)$/;
const ROWS = /, rows=([\d,]*\d)(?:, size=.*)?$/;

/** Reads a plan as the event log has it: each operator before its inputs, and of an adaptive plan the final one. */
export function planSteps(plan: string): PlanStep[] {
  const steps: PlanStep[] = [];
  const above: { readonly indent: number; readonly step: PlanStep }[] = [];
  let skipFrom = Infinity;
  for (const line of plan.split('\n')) {
    const [, prefix, name, rest] = LINE.exec(line) ?? [];
    if (name === undefined || prefix.length >= skipFrom) continue;
    const indent = prefix.length;
    skipFrom = rest.startsWith(' Initial Plan') ? indent : Infinity;
    if (name === '==' || name === 'Note' || name === 'AdaptiveSparkPlan') {
      if (indent === 0) above.length = 0;
      continue;
    }
    while ((above.at(-1)?.indent ?? -1) >= indent) above.pop();
    const rows = ROWS.exec(rest)?.[1].replaceAll(',', '');
    const step: PlanStep = {
      name,
      detail: rest.replace(ROWS, '').replace(/#\d+L?/g, ''),
      depth: above.length,
      rows: rows === undefined ? undefined : Number(rows),
      stageId: name.endsWith('QueryStage') ? parseInt(rest) : undefined,
      children: [],
    };
    above.at(-1)?.step.children.push(step);
    above.push({ indent, step });
    steps.push(step);
  }
  return steps;
}
