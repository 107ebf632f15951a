/** Code that passes each challenge. The tests check that it does, and the benchmark times it. */
export const SOLUTIONS: Readonly<Record<string, string>> = {
  'challenge-straggler': `
      SELECT p.product_name, sum(a.n), max(a.distance)
      FROM (SELECT click_product_id, count(*) AS n, max(levenshtein(seen, on_file)) AS distance
            FROM actions GROUP BY click_product_id) a
      LEFT JOIN product_info p ON a.click_product_id = p.product_id
      GROUP BY p.product_name`,

  'challenge-heavy-shuffle': `
      const jobs = sc.broadcast(new Map(await users.map((user) => [user.user_id, user.professional]).collect()));
      await actions
        .map((action) => [jobs.value.get(action.user_id), [1, action.search_keyword === null ? 0 : 1]], { jobs })
        .reduceByKey((a, b) => [a[0] + b[0], a[1] + b[1]])
        .mapValues(([all, searches]) => [all, searches / all])
        .collect();`,

  'challenge-out-of-memory': `
      SELECT user_id, count(*), count(DISTINCT date), max_by(page_id, seq),
        levenshtein(min(session_id), max(session_id))
      FROM user_visit_action GROUP BY user_id`,

  'challenge-full-scan': `
      SELECT c.day, count(*), count(a.click_product_id)
      FROM actions a JOIN calendar c ON a.date = c.day
      WHERE c.kind = 'sale'
      GROUP BY c.day`,

  'challenge-recomputation': `
      const baskets = sc
        .sql('SELECT pay_product_ids FROM user_visit_action WHERE pay_product_ids IS NOT NULL')
        .map((action) => action.pay_product_ids.split(','))
        .cache();
      ({
        orders: await baskets.count(),
        largest: await baskets.map((basket) => basket.length).reduce((a, b) => Math.max(a, b)),
        products: await baskets.flatMap((basket) => basket).distinct().count(),
      });`,
};
