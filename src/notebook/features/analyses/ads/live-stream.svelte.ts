import type { Shufflebook, StreamCommand, StreamStatus } from '../../../../host/api';
import { toProblem } from '../../../common/problem';
import { inFormWords } from '../../../state/parameters';
import type { Workspace } from '../../../state/workspace.svelte';
import type { AdTables, Row } from './figures';

const POLL_MS = 500;

async function rowsOf(engine: Shufflebook, query: string): Promise<Row[]> {
  const { columns, rows } = await engine.sql(query, { group: 'stream-dashboard' });
  return rows.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]])));
}

interface StreamTables extends AdTables {
  /** The days with clicks, newest first. `ad_province_top3` holds one of them. */
  readonly days: readonly string[];
}

/** Reads the window and ranks one day, the newest unless another is picked, so that an old stream stays cheap. */
async function readTables(engine: Shufflebook, picked?: string): Promise<StreamTables> {
  const dates =
    'SELECT DISTINCT date FROM default.stream_state_days WHERE click_count > 0 ORDER BY date DESC';
  const days = (await rowsOf(engine, dates)).map(({ date }) => String(date));
  const day = days.find((date) => date === picked) ?? days.at(0);
  return {
    days,
    ad_blacklist: await rowsOf(engine, 'SELECT * FROM default.stream_ad_blacklist ORDER BY user_id'),
    ad_click_trend: await rowsOf(engine, 'SELECT * FROM default.stream_ad_click_trend'),
    ad_city_window: await rowsOf(engine, 'SELECT * FROM default.stream_ad_city_window'),
    ad_province_top3: day
      ? await rowsOf(engine, `SELECT * FROM default.stream_ad_province_top3 WHERE date = DATE '${day}'`)
      : [],
  };
}

/** The page's view of the stream, which itself lives in the driver and outlasts this. */
export class LiveStream {
  known = $state(false);
  status = $state.raw<StreamStatus>();
  tables = $state.raw<StreamTables>();
  busy = $state(false);
  /** Why the last command was refused. */
  refusal = $state<string>();
  readProblem = $state<string>();
  private shown?: string;

  /** A change of the day takes effect at the next poll. */
  constructor(
    private readonly workspace: Workspace,
    private readonly day: { readonly value: string },
  ) {}

  /** Keeps up with the stream until the returned function is called. */
  follow(): () => void {
    let following = true;
    const loop = async (): Promise<void> => {
      while (following) {
        await this.refresh();
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      }
    };
    void loop();
    return () => (following = false);
  }

  async send(command: StreamCommand): Promise<void> {
    this.busy = true;
    this.refusal = undefined;
    try {
      const engine = await this.workspace.engine;
      await engine.controlStream(command);
      this.status = await engine.streamStatus();
      if (!this.status) this.tables = undefined;
      await this.workspace.refreshTables();
    } catch (error) {
      this.refusal = inFormWords(toProblem(error), this.workspace.analyses.ads.fieldLabels).message;
    } finally {
      this.busy = false;
    }
  }

  async refresh(): Promise<void> {
    try {
      const engine = await this.workspace.engine;
      const status = await engine.streamStatus();
      // A refusal is outdated once the stream's state changes, unless the change is that another tab has the stream.
      if (status?.state !== this.status?.state && status?.state !== 'elsewhere') this.refusal = undefined;
      this.status = status;
      this.known = true;
      const version =
        status && status.position.lines > 0
          ? `${status.createTime} ${status.slides} ${this.day.value}`
          : 'none';
      if (version === this.shown) return;
      this.tables = version === 'none' ? undefined : await readTables(engine, this.day.value);
      this.shown = version;
      this.readProblem = undefined;
      await this.workspace.refreshTables();
    } catch (error) {
      this.shown = undefined;
      this.readProblem = toProblem(error).message;
    }
  }
}
