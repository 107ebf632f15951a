// What the preview calls the fields of an action log. The course's columns and other tables' go by their names.
const LABELS: Readonly<Record<string, string>> = {
  action_time: 'Time',
  user_id: 'User',
  anonymous_id: 'Visitor, if no user',
  session_id: 'Session',
  event: 'Event',
  page_id: 'Page',
  product_id: 'Product',
  product_name: 'Product name',
  category_id: 'Category',
  category_name: 'Category name',
  price: 'Price',
  quantity: 'Quantity',
  search_keyword: 'Search keyword',
  city_id: 'City id',
  date: 'Date',
};

export interface LabelledField {
  readonly field: string;
  readonly label: string;
}

/** `main` are shown, and `others`, the course's columns for clicks, orders and payments, on asking. */
export function labelledFields(
  table: string | undefined,
  fields: readonly string[],
): { main: LabelledField[]; others: LabelledField[] } {
  const unlabelled = fields.map((field) => ({ field, label: field }));
  if (table !== 'user_visit_action') return { main: unlabelled, others: [] };
  return {
    main: Object.entries(LABELS).map(([field, label]) => ({ field, label })),
    others: unlabelled.filter(({ field }) => !Object.hasOwn(LABELS, field)),
  };
}
