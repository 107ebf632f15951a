// The parts that the descriptions of logical and physical operators share.
import { describeExpr, describeOrder } from '../../sql/plan/describe-expression';
import { isPassedOn, type Expr, type Named, type SortOrder } from '../../contract/plan/expression';
import type { Join } from '../../contract/plan/nodes';
import { list, shortened } from './tree';

const JOIN_TYPES = {
  inner: 'Inner',
  cross: 'Cross',
  left: 'LeftOuter',
  right: 'RightOuter',
  full: 'FullOuter',
  semi: 'LeftSemi',
  anti: 'LeftAnti',
};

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

  orders(orders: readonly SortOrder[]): string {
    return list(orders.map((order) => describeOrder(order, { plan: true, timeZone: this.timeZone })));
  }

  joinType({ type, exists }: Join): string {
    return type === 'existence' ? `ExistenceJoin(${exists && this.expr(exists)})` : JOIN_TYPES[type];
  }
}
