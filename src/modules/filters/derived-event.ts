/** An action's event in a log that has no column `event`, such as one in the course's layout. */
export const DERIVED_EVENT = `CASE
  WHEN pay_category_ids IS NOT NULL OR pay_product_ids IS NOT NULL THEN 'pay'
  WHEN order_category_ids IS NOT NULL OR order_product_ids IS NOT NULL THEN 'order'
  WHEN click_category_id IS NOT NULL OR click_product_id IS NOT NULL THEN 'click'
  WHEN search_keyword IS NOT NULL THEN 'search'
  ELSE 'view'
END`;
