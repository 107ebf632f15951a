// Known crawlers, by their user agents.
import { list } from 'isbot';
import type { Schema } from '../../engine';
import { quoteIdentifier } from '../../ingest';
import { stringLiteral } from '../script/sql-text';

/** isbot also goes by an agent's shape, and takes "Mozilla/5.0", "Chrome" or an app's "Shop/2.1" for bots. */
const BY_SHAPE = /^\^(\[|\\|mozilla)|^;/;
/** Scripts' HTTP clients that isbot knows only by that shape. */
const CLIENTS = '^(?:axios|got|undici|ruby|faraday|scrapy|colly|nikto|nuclei|sqlmap|zgrab)\\b';
/** Android apps send their HTTP library's name, which isbot's "http" matches. */
const APPS = '^okhttp/';

const CRAWLER = `(?i)${[...list.filter((pattern) => !BY_SHAPE.test(pattern)), CLIENTS].join('|')}`;

/** The user of an access log is an address, a space and the user agent. */
const AGENT_IN_USER = String.raw`^[\w.:-]*[.:][\w.:-]+ (.+)`;

export interface AgentSource {
  /** The log's column that holds the user agent. */
  readonly column: string;
  /** The agent, from that column's value as `source`. */
  readonly agent: string;
}

/** Nothing, if the log cannot have user agents. */
export function agentSourceOf(columns: Schema): AgentSource | undefined {
  const names = columns.map(({ name }) => name);
  const isAccessLog = names.some((name) => /referr?er$/i.test(name));
  const name =
    names.find((each) => each === 'user_agent') ??
    names.find((each) => /useragent(string|original|raw)?$/i.test(each.replace(/[^a-z]/gi, ''))) ??
    // Elsewhere an agent may be a salesperson.
    names.find((each) => /(^|[._])ua$/i.test(each) || (isAccessLog && /(^|[._])agent$/i.test(each)));
  if (name !== undefined) return { column: quoteIdentifier(name), agent: 'CAST(source AS STRING)' };
  return columns.some((field) => field.name === 'user_id' && field.type.kind === 'string')
    ? { column: 'user_id', agent: `regexp_extract(source, ${stringLiteral(AGENT_IN_USER)}, 1)` }
    : undefined;
}

export function isCrawler(agent: string): string {
  // W3C logs write a space as + or %20.
  const spaced = `replace(replace(${agent}, '+', ' '), '%20', ' ')`;
  return `${agent} NOT RLIKE ${stringLiteral(APPS)}\n  AND ${spaced} RLIKE ${stringLiteral(CRAWLER)}`;
}
