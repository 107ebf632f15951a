// What the preview calls the fields of an action log. The course's columns and other tables' go by their names.
import { t } from '#messages';

const LABELS: Readonly<Record<string, string>> = {
  action_time: t('Time'),
  user_id: t('User'),
  anonymous_id: t('Visitor, if no user'),
  session_id: t('Session'),
  event: t('Event'),
  page_id: t('Page'),
  product_id: t('Product'),
  product_name: t('Product name'),
  category_id: t('Category'),
  category_name: t('Category name'),
  price: t('Price'),
  quantity: t('Quantity'),
  search_keyword: t('Search keyword'),
  city_id: t('City id'),
  date: t('Date'),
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
