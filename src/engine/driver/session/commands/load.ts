// LOAD DATA. Hive only moves the file, and parses it at each query. Here it is parsed once, as an INSERT.
import { reason } from '../../../core/reason';
import { STRING, type Schema } from '../../../core/types';
import type { LoadData, RowFormat } from '../../../contract/catalog-statements';
import { named } from '../../../contract/plan/expression';
import type { SourceScan } from '../../../contract/plan/nodes';
import type { FileRequest } from '../../../contract/query';
import { analysisError, at, type Analysed } from '../../../sql/analyser/context';
import { extend, project } from '../../../sql/plan/plan-tree';
import { allColumns } from '../state/relations';
import type { ActiveStatement } from '../state/statement';
import { rowFormatOf, userProperties } from '../state/table-properties';
import { DelimitedText } from './delimited-text';
import { planInsertOf, runInsert } from './insert';
import { staticPartition } from './partitions';
import { storedTable } from './targets';

const HEADER_LINES = 'skip.header.line.count';
const FOOTER_LINES = 'skip.footer.line.count';
const LINES: Schema = [{ name: 'value', type: STRING }];

export async function load(command: LoadData, statement: ActiveStatement): Promise<void> {
  const { session, env, options } = statement;
  const { position } = command.name;
  const table = storedTable(command.name, session);
  const refuse = (template: string): Error =>
    analysisError(position, reason('UNSUPPORTED_LOAD_DATA', template, { name: table.name }));
  const format = rowFormatOf(table);
  if (!format)
    throw refuse(
      "`{name}` does not say how its files are written. Create it with ROW FORMAT DELIMITED FIELDS TERMINATED BY ',', or the like.",
    );
  staticPartition(command.partition, 'all', table, position, statement);
  const properties = userProperties(table);
  const [header, footer] = [HEADER_LINES, FOOTER_LINES].map((key) => Number(properties[key] ?? 0));
  if (![0, 1].includes(header) || footer !== 0)
    throw refuse('LOAD DATA can skip one header line and no footer, and `{name}` asks for more.');

  const fields = table.schema.filter(({ name }) => !table.partitionBy.includes(name));
  const request = {
    ...requestFor(format, fields, header === 1),
    paths: [command.path],
    timeZone: env.timeZone,
  };
  const definition = await session.runtime.userFiles.read(request, options);
  const scan: SourceScan = {
    kind: 'source',
    name: command.path,
    definition,
    ...allColumns(definition.schema),
  };
  const names = fields.map(({ name }) => name);
  const rows = (): Analysed => {
    if (format.kind === 'file') return { plan: scan, names };
    const text = new DelimitedText(format, env);
    const parts = named('fields', text.fieldsOf(scan.output[0]));
    const columns = fields.map((field, i) =>
      named(
        field.name,
        at(position, () => text.column(parts.attribute, i, field)),
      ),
    );
    return { plan: project(extend(scan, [parts]), columns), names };
  };
  await runInsert(planInsertOf(rows, { ...command, columns: [] }, statement), statement);
}

function requestFor(
  format: RowFormat,
  fields: Schema,
  header: boolean,
): Pick<FileRequest, 'format' | 'options' | 'schema'> {
  if (format.kind === 'file') {
    const schema = fields.map(({ name, type }) => ({ name, type }));
    return {
      format: format.format,
      options: { ...format.options, ...(header && { header: 'true' }) },
      schema,
    };
  }
  if (!header) return { format: 'text', options: {} };
  // Only CSV knows each file's first line. Without separators or quotes it gives whole lines.
  return { format: 'csv', options: { header: 'true', sep: '\uffff', quote: '' }, schema: LINES };
}
