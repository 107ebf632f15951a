// Spark SQL as written: names are unresolved and nothing has a type yet.
import type { DataType, Schema, Value } from '../core/types';
import type { Position } from '../core/errors';
import type { UserFunction } from '../functions/kernels/protocol';
import type { BucketSpec } from './catalog';
import type {
  DatabaseStatement,
  LoadData,
  PartitionSpec,
  RowFormat,
  TableChange,
} from './catalog-statements';
import type { Frame } from './frames';

/** Where a piece of syntax starts, and its text. */
export interface Source {
  readonly position: Position;
  readonly text: string;
}

export type Expression = Source & ExpressionBody;

export type ExpressionBody =
  | { readonly kind: 'literal'; readonly type: DataType; readonly value: Value }
  /** Such as DATE '2024-01-01', whose value may depend on the session's time zone. */
  | { readonly kind: 'typed-literal'; readonly keyword: string; readonly value: string }
  | { readonly kind: 'parameter'; readonly name: string }
  | { readonly kind: 'name'; readonly parts: readonly string[]; readonly of?: FrameReference }
  | {
      readonly kind: 'star';
      readonly qualifier: readonly string[];
      readonly except: readonly (readonly string[])[];
      /** Only the columns of this DataFrame. */
      readonly frame?: Frame;
      /** Only the columns whose whole names match. */
      readonly pattern?: string;
    }
  /** A struct with one field set, or without `value` dropped. */
  | {
      readonly kind: 'update-field';
      readonly base: Expression;
      readonly path: readonly string[];
      readonly value?: Expression;
    }
  | {
      readonly kind: 'field';
      readonly base: Expression;
      readonly name: string;
      /** A DataFrame calls the column `point.x`, where SQL calls it `x`. */
      readonly nameInFull?: boolean;
    }
  | {
      readonly kind: 'cast';
      readonly child: Expression;
      readonly type: DataType;
      readonly mode: 'ansi' | 'try';
    }
  | { readonly kind: 'row'; readonly items: readonly SelectItem[] }
  | { readonly kind: 'lambda'; readonly parameters: readonly string[]; readonly body: Expression }
  | { readonly kind: 'subquery' | 'exists'; readonly query: Query }
  | { readonly kind: 'in-subquery'; readonly value: Expression; readonly query: Query }
  | CallBody;

/** Where a DataFrame's column is from, if its name alone does not say. */
export type FrameReference =
  | { readonly frame: Frame; readonly ordinal?: number }
  /** The query around a DataFrame that is used as a subquery. */
  | 'outer';

/** Operators are calls too. */
export interface CallBody {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expression[];
  readonly distinct?: boolean;
  readonly filter?: Expression;
  readonly ignoreNulls?: boolean;
  readonly withinGroup?: readonly SortItem[];
  readonly over?: WindowSpec;
  /** Set on the two comparisons that stand for a BETWEEN. */
  readonly inBetween?: boolean;
  /** A function that a DataFrame calls without having registered it. */
  readonly userFunction?: UserFunction;
}

export type Call = Source & CallBody;

export interface SelectItem {
  readonly expression: Expression;
  /** More than one only for a generator. */
  readonly aliases: readonly string[];
}

export interface SortItem {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export type WindowSpec =
  | { readonly kind: 'named'; readonly name: string }
  | {
      readonly kind: 'inline';
      readonly partitionBy: readonly Expression[];
      readonly orderBy: readonly SortItem[];
      readonly frame?: {
        readonly unit: 'rows' | 'range';
        readonly start: FrameBound;
        readonly end: FrameBound;
      };
    };

export type FrameBound =
  | { readonly kind: 'current' }
  /** Unbounded without an offset. */
  | { readonly kind: 'preceding' | 'following'; readonly offset?: Expression };

export interface Query {
  readonly position: Position;
  readonly ctes: readonly Cte[];
  readonly body: QueryBody;
  readonly organization: Organization;
}

export interface Cte {
  readonly position: Position;
  readonly name: string;
  readonly columns: readonly string[];
  readonly query: Query;
  /** Set under WITH RECURSIVE, whether or not the query refers to itself. */
  readonly recursive?: { readonly maxLevel?: number };
}

/** The clauses that may follow a query's body. CLUSTER BY is DISTRIBUTE BY with SORT BY. */
export interface Organization {
  readonly orderBy: readonly SortItem[];
  readonly sortBy: readonly SortItem[];
  readonly distributeBy: readonly Expression[];
  readonly windows: ReadonlyMap<string, WindowSpec>;
  readonly limit?: Expression;
  readonly offset?: Expression;
}

export type QueryBody = Select | SetOperation | { readonly kind: 'nested'; readonly query: Query };

export interface SetOperation {
  readonly kind: 'union' | 'intersect' | 'except';
  readonly position: Position;
  readonly all: boolean;
  /** Two, or more for a run of unions. */
  readonly inputs: readonly QueryBody[];
}

export interface Select {
  readonly kind: 'select';
  readonly hints: readonly Hint[];
  readonly distinct: boolean;
  readonly items: readonly SelectItem[];
  readonly from?: Relation;
  readonly where?: Expression;
  readonly groupBy?: GroupBy;
  readonly having?: Expression;
  readonly windows: ReadonlyMap<string, WindowSpec>;
  /** Its SELECT and FROM clauses with their keywords, if it was written with both. */
  readonly written?: { readonly select: Source; readonly from: Source };
}

export interface GroupBy {
  readonly keys: readonly Expression[];
  /** ROLLUP, CUBE and GROUPING SETS spelt out, as positions in `keys`. */
  readonly sets?: readonly (readonly number[])[];
}

export interface Hint extends Source {
  readonly name: string;
  readonly args: readonly Expression[];
}

export type JoinType = 'inner' | 'cross' | 'left' | 'right' | 'full' | 'semi' | 'anti';

export type Relation = {
  readonly position: Position;
  /** Of a table, subquery or function, with its alias. Of a join, from its keywords to the end of its criteria. */
  readonly written?: Source;
} & RelationBody;

export type RelationBody =
  | { readonly kind: 'table'; readonly name: readonly string[] }
  | { readonly kind: 'query'; readonly query: Query }
  | { readonly kind: 'values'; readonly rows: readonly Expression[] }
  | { readonly kind: 'function'; readonly call: Call }
  | {
      readonly kind: 'alias';
      readonly child: Relation;
      readonly name: string;
      readonly columns: readonly string[];
    }
  | { readonly kind: 'sample'; readonly child: Relation; readonly size: SampleSize; readonly seed?: bigint }
  | { readonly kind: 'frame'; readonly frame: Frame }
  | { readonly kind: 'pipe'; readonly child: Relation; readonly operator: PipeOperator }
  | LateralViewBody
  | PivotBody
  | UnpivotBody
  | JoinBody;

/** What follows `|>`, unless FROM or a set operation can say it. */
export type PipeOperator =
  | { readonly kind: 'select'; readonly select: Select }
  | { readonly kind: 'extend'; readonly items: readonly SelectItem[]; readonly windows: Select['windows'] }
  | { readonly kind: 'set'; readonly column: ColumnName; readonly value: Expression }
  | { readonly kind: 'drop'; readonly columns: readonly ColumnName[] }
  | { readonly kind: 'where'; readonly condition: Expression }
  | {
      readonly kind: 'aggregate';
      readonly items: readonly SelectItem[];
      readonly keys: readonly SelectItem[];
    }
  | { readonly kind: 'organize'; readonly organization: Organization };

export type ColumnName = Expression & { readonly kind: 'name' };

export type SampleSize = { readonly fraction: number } | { readonly rows: Expression };

export interface LateralViewBody {
  readonly kind: 'lateral-view';
  readonly child?: Relation;
  readonly call: Call;
  readonly outer: boolean;
  readonly name?: string;
  readonly columns: readonly string[];
}

export interface PivotBody {
  readonly kind: 'pivot';
  readonly child: Relation;
  readonly aggregates: readonly SelectItem[];
  readonly column: Expression;
  readonly values: readonly SelectItem[];
  /** What it groups by. Absent: every column that it does not use. */
  readonly keys?: readonly SelectItem[];
}

export interface UnpivotBody {
  readonly kind: 'unpivot';
  readonly child: Relation;
  readonly includeNulls: boolean;
  readonly labelName: string;
  readonly valueNames: readonly string[];
  readonly sets: readonly { readonly members: readonly Expression[]; readonly label?: string }[];
  /** What each row keeps. Absent: every column that it does not use. */
  readonly keys?: readonly SelectItem[];
}

export interface JoinBody {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly left: Relation;
  readonly right: Relation;
  readonly lateral: boolean;
  readonly criteria?: { readonly on: Expression } | { readonly using: readonly string[] | 'natural' };
}

export type ExplainMode = 'simple' | 'extended' | 'codegen' | 'cost' | 'formatted';

/** The database of the temporary views that all sessions share. */
export const GLOBAL_TEMP = 'global_temp';

export interface TableName {
  readonly position: Position;
  readonly parts: readonly string[];
}

export type Statement =
  | { readonly kind: 'query'; readonly query: Query }
  | { readonly kind: 'explain'; readonly mode: ExplainMode; readonly statement: Statement }
  | CreateView
  | CreateTable
  | Insert
  /** `FROM t INSERT ... INSERT ...` */
  | { readonly kind: 'multi-insert'; readonly inserts: readonly Insert[] }
  | LoadData
  | {
      readonly kind: 'create-table-like';
      readonly name: TableName;
      readonly ifExists: IfExists;
      readonly source: TableName;
    }
  | { readonly kind: 'alter'; readonly name: TableName; readonly change: TableChange }
  /** Without a name, every table. */
  | { readonly kind: 'refresh'; readonly name?: TableName }
  | DatabaseStatement
  | {
      readonly kind: 'drop';
      readonly what: 'table' | 'view';
      readonly name: TableName;
      readonly ifExists: boolean;
    }
  | { readonly kind: 'truncate'; readonly name: TableName; readonly partition?: PartitionSpec }
  | {
      readonly kind: 'cache';
      readonly name: TableName;
      readonly lazy: boolean;
      readonly query?: Query;
      readonly options: readonly { readonly key: string; readonly value: string }[];
    }
  | { readonly kind: 'uncache'; readonly name: TableName; readonly ifExists: boolean }
  | { readonly kind: 'clear-cache' }
  | {
      readonly kind: 'create-function';
      readonly definition: UserFunction;
      readonly ifExists: IfExists;
      readonly position: Position;
    }
  | {
      readonly kind: 'drop-function';
      readonly name: string;
      readonly ifExists: boolean;
      readonly position: Position;
    }
  | Analyze
  | {
      readonly kind: 'show';
      readonly what: 'tables' | 'views' | 'databases' | 'functions' | 'user-functions' | 'system-functions';
      readonly like?: string;
      readonly database?: TableName;
    }
  | {
      readonly kind: 'show-of';
      readonly what: 'columns' | 'partitions' | 'create' | 'properties';
      readonly name: TableName;
      readonly partition?: PartitionSpec;
    }
  | {
      readonly kind: 'describe';
      readonly name: TableName;
      readonly extended: boolean;
      readonly column?: string;
    }
  | { readonly kind: 'describe-query'; readonly query: Query }
  | { readonly kind: 'set'; readonly key?: string; readonly value?: string; readonly verbose?: boolean }
  | { readonly kind: 'reset'; readonly key?: string };

/** What to do when the name is taken. */
export type IfExists = 'error' | 'replace' | 'ignore';

export interface CreateView {
  readonly kind: 'create-view';
  readonly name: TableName;
  /** A global temporary view is named `global_temp.name`. */
  readonly temporary: boolean;
  readonly ifExists: IfExists;
  readonly columns: readonly string[];
  readonly query: Query;
  readonly queryText: string;
}

export interface CreateTable {
  readonly kind: 'create-table';
  readonly name: TableName;
  readonly ifExists: IfExists;
  readonly columns: Schema;
  readonly partitionBy: readonly string[];
  readonly buckets?: BucketSpec;
  readonly query?: Query;
  /** Set for a Hive table. */
  readonly rowFormat?: RowFormat;
  readonly properties?: Readonly<Record<string, string>>;
}

export interface Insert {
  readonly kind: 'insert';
  readonly name: TableName;
  readonly overwrite: boolean;
  readonly partition: PartitionSpec;
  readonly columns: readonly string[] | 'by-name';
  readonly query: Query;
}

export interface Analyze {
  readonly kind: 'analyze';
  readonly name: TableName;
  readonly scan: boolean;
  readonly columns: readonly string[] | 'all';
}
