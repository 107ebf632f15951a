// What RDDs ask of a session.
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { RddSession } from '../rdd/datasets';
import { parseDataType } from '../../sql/parser/data-types';
import type { Schema } from '../../core/types';
import { parseQuery } from '../../sql/parser';
import { FrameDriver } from './frames/frame-driver';
import { ActiveStatement, schemaOf, type SessionState } from './state/statement';

export function sessionForRdds(state: SessionState): RddSession {
  const frames = new FrameDriver(state);
  return {
    frames,
    runtime: state.runtime,
    settings: state.settings,

    async query(source, job, options) {
      const isText = typeof source === 'string';
      const query = isText ? parseQuery(source) : await frames.queryOf(source, options);
      const statement = new ActiveStatement(state, isText ? source : 'rdd', options);
      const analysed = statement.analyse(query);
      const schema = isText ? withDistinctNames(schemaOf(analysed)) : schemaOf(analysed);
      const { last, release } = await statement.run.lineage(analysed.plan, job());
      return { schema, stage: last.build(), release };
    },

    parseColumns(columns) {
      try {
        const type = parseDataType(`struct<${columns}>`);
        if (type.kind === 'struct' && type.fields.length > 0) return withDistinctNames(type.fields);
      } catch (error) {
        if (!(error instanceof ShufflebookError) || error.kind === 'parameter') throw error;
      }
      throw new ShufflebookError(
        'parameter',
        reason('INVALID_SCHEMA', "'{columns}' is no list of columns, like 'word STRING, n INT'.", {
          columns,
        }),
      );
    },

    defineView(view, schema, files) {
      const name = view.toLowerCase();
      const release = state.runtime.catalog.hold(files.map((file) => file.fileId));
      state.caches.remove(name);
      const table = { name, schema, files, partitionBy: [], properties: {} };
      state.relations.views.set(name, { kind: 'files', table, release });
    },
  };
}

function withDistinctNames(schema: Schema): Schema {
  const twice = schema.find(({ name }, i) => schema.findIndex((other) => other.name === name) !== i);
  if (!twice) return schema;
  throw new ShufflebookError(
    'parameter',
    reason('COLUMN_ALREADY_EXISTS', 'Two columns are named `{name}`. Give one another name.', {
      name: twice.name,
    }),
  );
}
