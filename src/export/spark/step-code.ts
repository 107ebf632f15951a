// A job's SQL: the steps as exported, and the forms that they take under every other choice of filters.
import type { Engine } from '../../engine';
import { checkRun, FILTER_GROUPS, programFor } from '../../modules';
import type { CheckedRun, FilterGroup, Program } from '../../modules';
import { isSet } from './parameter-code';
import { bracketed, dictionary, literal, sqlBlock } from './python-text';

export interface StepCode {
  /** STEPS and FINDINGS. */
  readonly exported: [steps: string, findings: string];
  /** What stands in for them when `--param` adds or removes a filter. */
  readonly variants: string;
  /** Every statement of both. */
  readonly sql: string;
  /** The tables that only an added filter reads. */
  readonly onDemand: string[];
}

type Statement = Program['steps'][number];

export function stepCode(engine: Engine, run: CheckedRun, program: Program): StepCode {
  const own = FILTER_GROUPS.filter(({ keys }) => keys[0] in run.analysis.parameters.entries);
  const groups = own.filter(({ table }) => !table || engine.catalog.table(table));
  const given = run.parameters as Record<string, unknown>;
  const exported = groups.filter(({ keys }) => keys.some((key) => isSet(given[key])));
  const steps = new Labels(({ name = 'statement' }) => name);
  const findings = new Labels(({ description }) => description);
  const stepLabels = steps.of(program.steps);
  findings.of(program.findings);
  const variants = subsets(groups)
    .filter((chosen) => nameOf(chosen) !== nameOf(exported))
    .map((chosen) => {
      const other = programFor(engine, withOnly(run, groups, chosen), true);
      const lists = [literal(steps.of(other.steps).join(' ')), literal(findings.of(other.findings))];
      return [nameOf(chosen), `(${lists.join(', ')})`] as const;
    });
  const findingCode = (from: number, to?: number): string =>
    dictionary(findings.all.slice(from, to).map(([label, { sql }]) => [label, sqlBlock(sql)]));
  const missing = own.flatMap(({ keys, table }) =>
    table && !engine.catalog.table(table) ? keys.map((key) => [key, table]) : [],
  );
  const onDemand = groups.flatMap(({ name, table }) =>
    table && !program.inputs.some((input) => input.table === table) ? [{ name, table }] : [],
  );
  return {
    exported: [
      `STEPS = ${described(steps.all.slice(0, stepLabels.length))}`,
      `FINDINGS = ${findingCode(0, program.findings.length)}`,
    ],
    variants: [
      '# When --param adds or removes a filter, the groups that are then set choose the steps and findings in VARIANTS.',
      `FILTER_GROUPS = ${literal(Object.fromEntries(groups.map(({ name, keys }) => [name, keys])))}`,
      `ON_DEMAND = ${dictionary(onDemand.map(({ name, table }) => [name, `(${literal(table)}, load_${table})`]))}`,
      `MISSING_TABLES = ${literal(Object.fromEntries(missing))}`,
      `OTHER_STEPS = ${described(steps.all.slice(stepLabels.length))}`,
      `OTHER_FINDINGS = ${findingCode(program.findings.length)}`,
      `VARIANTS = ${dictionary(variants)}`,
    ].join('\n'),
    sql: steps.all.map(([, { sql }]) => sql).join('\n'),
    onDemand: onDemand.map(({ table }) => table),
  };
}

/** Gives each distinct statement a label: its name, numbered from its second form on. */
class Labels {
  readonly all: [label: string, statement: Statement][] = [];

  constructor(private readonly stemOf: (statement: Statement) => string) {}

  of(statements: readonly Statement[]): string[] {
    const labels: string[] = [];
    for (const statement of statements) {
      const name = this.stemOf(statement);
      const forms = this.all.filter(([, other]) => this.stemOf(other) === name);
      const known = forms.find(([label, { sql }]) => sql === statement.sql && !labels.includes(label));
      const label = known?.[0] ?? (forms.length > 0 ? `${name}/${forms.length + 1}` : name);
      if (!known) this.all.push([label, statement]);
      labels.push(label);
    }
    return labels;
  }
}

function described(steps: Labels['all']): string {
  const items = steps.map(
    ([label, { description, sql }]) => `# ${description}\n${literal(label)}: ${sqlBlock(sql)}`,
  );
  return bracketed('{', items, '}');
}

function subsets<T>(items: readonly T[]): T[][] {
  return items.reduce<T[][]>((found, item) => [...found, ...found.map((subset) => [...subset, item])], [[]]);
}

function nameOf(groups: readonly FilterGroup[]): string {
  return groups.map(({ name }) => name).join(' ');
}

function withOnly(
  run: CheckedRun,
  groups: readonly FilterGroup[],
  chosen: readonly FilterGroup[],
): CheckedRun {
  const defaults = checkRun(run.analysis.name).parameters as Record<string, unknown>;
  const cleared = Object.fromEntries(groups.flatMap(({ keys }) => keys.map((key) => [key, defaults[key]])));
  return {
    ...run,
    parameters: Object.assign({}, run.parameters, cleared, ...chosen.map(({ example }) => example)),
  };
}
