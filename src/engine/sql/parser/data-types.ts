import { INTERVAL_FIELDS, intervalType } from '../../core/time/intervals';
import { reason } from '../../core/reason';
import type * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import * as T from '../../core/types';
import { didYouMean } from '../../core/suggest';
import { invalid, nameOf, sure } from './tree';
import type { Token } from 'antlr4ng';
import type { DataType } from '../../core/types';
import { parseAll } from './grammar';
import { lex, significantTokens } from './tokens';

const NAMED_TYPES: ReadonlyMap<string, T.DataType> = new Map(
  Object.entries({
    void: T.VOID,
    boolean: T.BOOLEAN,
    tinyint: T.TINYINT,
    byte: T.TINYINT,
    smallint: T.SMALLINT,
    short: T.SMALLINT,
    int: T.INT,
    integer: T.INT,
    bigint: T.BIGINT,
    long: T.BIGINT,
    float: T.FLOAT,
    real: T.FLOAT,
    double: T.DOUBLE,
    string: T.STRING,
    varchar: T.STRING,
    char: T.STRING,
    character: T.STRING,
    binary: T.BINARY,
    date: T.DATE,
    timestamp: T.TIMESTAMP,
    timestamp_ltz: T.TIMESTAMP,
    timestamp_ntz: T.TIMESTAMP_NTZ,
  }),
);

const LIMITED_TYPES: ReadonlyMap<string, 'char' | 'varchar'> = new Map([
  ['char', 'char'],
  ['character', 'char'],
  ['varchar', 'varchar'],
]);

export function readColumn(name: string, node: G.DataTypeContext): T.Field {
  const [type, declared] = [readDataType(node), readDataType(node, true)];
  return T.typeName(type) === T.typeName(declared) ? { name, type } : { name, type, declared };
}

/** CHAR and VARCHAR are read as STRING, unless `withLimits` is set. */
export function readDataType(node: G.DataTypeContext, withLimits = false): T.DataType {
  const inner = node.dataType().map((child) => readDataType(child, withLimits));
  if (node.KW_ARRAY()) return T.arrayOf(inner[0]);
  if (node.KW_MAP()) return T.mapOf(inner[0], inner[1]);
  if (node.KW_STRUCT()) {
    const fields = node.complexColType();
    return T.structOf(
      fields.map((field) => ({
        name: nameOf(field.identifier()),
        type: readDataType(field.dataType(), withLimits),
      })),
    );
  }
  if (node.KW_INTERVAL())
    return sure(
      intervalType(INTERVAL_FIELDS.filter((field) => node.getText().toLowerCase().includes(field))),
    );
  const name = sure(node.type()).getText().toLowerCase();
  if (['decimal', 'dec', 'numeric'].includes(name)) {
    const [precision = 10, scale = 0] = node.INTEGER_VALUE().map((digits) => Number(digits.getText()));
    if (precision < 1 || precision > 38 || scale > precision) {
      throw invalid(
        node,
        reason(
          'INVALID_DECIMAL_TYPE',
          'A decimal needs a precision from 1 to 38 and a scale no larger, not ({precision}, {scale}).',
          { precision, scale },
        ),
      );
    }
    return T.decimal(precision, scale);
  }
  const [kind, [length]] = [LIMITED_TYPES.get(name), node.INTEGER_VALUE()];
  if (withLimits && kind && length)
    return { kind: 'string', limit: { kind, length: Number(length.getText()) } };
  const type = NAMED_TYPES.get(name);
  if (!type)
    throw invalid(
      node,
      reason('UNSUPPORTED_DATATYPE', 'There is no type `{name}`.{suggestion}', {
        name,
        suggestion: didYouMean(name, [...NAMED_TYPES.keys(), 'decimal']),
      }),
    );
  return type;
}

export function typeOf(tokens: readonly Token[]): DataType {
  return readDataType(parseAll(tokens, (parser) => parser.dataType()));
}

export function parseDataType(text: string): DataType {
  return typeOf(significantTokens(lex(text)));
}
