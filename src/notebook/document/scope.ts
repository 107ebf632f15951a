import { phrase, reason, ShufflebookError, type Reason } from '../../engine';
import type { Shufflebook } from '../../host/api';
import { quoteIdentifier } from '../../ingest/contract/sql-text';
import { boundAbove, upstreamOf } from './dependencies';
import { givesTable, resultName, resultView, type Cell } from './notebook-file';
import { lastStatement } from './sql-text';
import { bindSql, isSettingText } from './variables';

const scopes = new WeakMap<object, Scope>();

type Engine = Pick<Shufflebook, 'sql'>;

/** Keeps track of the named results and the inputs' settings that a notebook has put in its session. */
export class Scope {
  private readonly views = new Map<string, string>();
  /** The settings that inputs changed, with the value that each had before an input set it. */
  private readonly settings = new Map<string, string>();

  private constructor(private readonly engine: Engine) {}

  static of(engine: Engine): Scope {
    const scope = scopes.get(engine) ?? new Scope(engine);
    scopes.set(engine, scope);
    return scope;
  }

  /** Gives a cell the settings of the inputs above it and the named results that it reads, and no others'. */
  async enter(cells: readonly Cell[], index: number): Promise<void> {
    const settings = boundAbove(cells, index, 'setting');
    for (const [key, before] of this.settings) {
      if (settings.has(key) || !this.settings.delete(key)) continue;
      await this.engine.sql(`RESET ${key}`);
      if ((await this.valueOf(key)) !== before) await this.engine.sql(`SET ${key} = ${before}`);
    }
    for (const [key, value] of settings) {
      await withSubject(phrase('The input for {key}', { key }), async () => {
        if (!isSettingText(value)) {
          throw new ShufflebookError(
            'setting',
            reason('INVALID_CONF_VALUE', "'{value}' cannot be a setting's value.", { value: String(value) }),
          );
        }
        const before = await this.valueOf(key);
        if (!this.settings.has(key)) this.settings.set(key, before);
        await this.engine.sql(`SET ${key} = ${value}`);
      });
    }
    for (const name of this.views.keys()) {
      const kept = cells.some((cell) => resultName(cell) === name);
      if (!kept && this.views.delete(name))
        await this.engine.sql(`DROP VIEW IF EXISTS ${quoteIdentifier(name)}`);
    }
    for (const at of upstreamOf(cells, index)) await this.define(cells, at);
  }

  /** After a cell has run, its name means its result, whatever another cell made of that name. */
  publish(cells: readonly Cell[], index: number): Promise<void> {
    const cell = cells[index];
    if (givesTable(cell) && cell.name) this.views.delete(cell.name);
    return this.define(cells, index);
  }

  /** Makes a named result a view. An unchanged one is left alone, since replacing it would drop its cache. */
  async define(cells: readonly Cell[], index: number): Promise<void> {
    const cell = cells[index];
    if (!givesTable(cell) || !cell.name) return;
    const { name } = cell;
    await withSubject(
      phrase('The result `{name}` of the cell {id} cannot be a view', { name, id: cell.id }),
      async () => {
        const query =
          cell.kind === 'python'
            ? `SELECT * FROM ${resultView(cell)}`
            : lastStatement(bindSql(cell.source, boundAbove(cells, index, 'variable')));
        if (this.views.get(name) === query) return;
        await this.engine.sql(`CREATE OR REPLACE TEMPORARY VIEW ${quoteIdentifier(name)} AS\n${query}`);
        this.views.set(name, query);
      },
    );
  }

  private async valueOf(key: string): Promise<string> {
    return String((await this.engine.sql(`SET ${key}`)).rows[0][1]);
  }
}

/** Puts `subject` before an error's reason, and drops its position, which is not in the running cell's text. */
async function withSubject(subject: Reason, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof ShufflebookError)) throw error;
    throw new ShufflebookError(
      error.kind,
      reason('UPSTREAM_CELL_FAILED', '{subject}: {cause}', { subject, cause: error.reason }),
    );
  }
}
