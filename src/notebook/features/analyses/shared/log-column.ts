export interface LogColumn {
  readonly name: string;
  /** Spark's name for its type. */
  readonly type: string;
}

/** Words that the parser never takes for a column. */
const RESERVED = /^(true|false|null|not|select|from|table|noscan|case|interval|exists|any|all|some)$/i;

export function columnSql(name: string): string {
  return /^[a-z_]\w*$/i.test(name) && !RESERVED.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}
