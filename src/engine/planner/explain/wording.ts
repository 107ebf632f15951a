// The parts that the descriptions of logical and physical operators share.
import { describeExpr, describeOrder } from '../../sql/plan/describe-expression';
import { isPassedOn, type Expr, type Named, type SortOrder } from '../../contract/plan/expression';
import type { Join } from '../../contract/plan/nodes';
import { list, shortened } from './tree';

export const JOIN_TYPES = {
  inner: 'Inner',
  cross: 'Cross',
  left: 'LeftOuter',
  right: 'RightOuter',
  full: 'FullOuter',
  semi: 'LeftSemi',
  anti: 'LeftAnti',
  existence: 'ExistenceJoin',
} as const;

export class Wording {
  constructor(private readonly timeZone: string) {}

  expr(expr: Expr): string {
    return shortened(describeExpr(expr, { plan: true, timeZone: this.timeZone }));
  }

  exprs(exprs: readonly Expr[]): string {
    return list(exprs.map((expr) => this.expr(expr)));
  }

  columns(columns: readonly Named[]): string {
    return list(
      columns.map(
        (column) => (isPassedOn(column) ? '' : `${this.expr(column.expr)} AS `) + this.expr(column.attribute),
      ),
    );
  }

  order(order: SortOrder): string {
    return describeOrder(order, { plan: true, timeZone: this.timeZone });
  }

  orders(orders: readonly SortOrder[]): string {
    return list(orders.map((order) => this.order(order)));
  }

  joinType({ type, exists }: Join): string {
    return JOIN_TYPES[type] + (type === 'existence' ? `(${exists && this.expr(exists)})` : '');
  }
}
