// Keys take other paths when they are small, sorted, repeated or picked. Every path is held against plain arrays.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BIGINT, BOOLEAN, INT, STRING, structOf } from '../../core/types';
import { batchFromRows, columnFromValues, rowsOf } from '../../batch/values';
import { resetWorkArrays } from './work-arrays';
import { aggregate } from './aggregate';
import { buildSide } from './build-side';
import { gridOf } from './grid';
import { groupsOf } from './groups';
import { batchOf } from './materialise';
import { selectJoined, selectWhere, settled, sizeOf } from './selection';
import { narrow, pickFrame, vectorOf } from './vector';
import { testSeed } from '../../testing/seed';

const seed = testSeed(1);

/** Each in order, with null among the others. */
const DOMAINS = [
  [INT, [null, 0, 1, 2, 900]],
  [INT, [0, 1, 65_534, 65_535, null]],
  [BIGINT, [0n, 3n, 2n ** 32n + 3n, null]],
  [INT, [-(2 ** 31), -1, null, 0, 3, 2 ** 31 - 1]],
  [BIGINT, [0n, null, 1n, 5n]],
  [BIGINT, [-(2n ** 32n), -1n, 0n, null, 1n, 2n ** 31n, 2n ** 32n, 2n ** 32n + 1n, 2n ** 62n]],
  [STRING, [null, '', 'a', 'abcd', 'abcde', 'abcdf', '火']],
  [BOOLEAN, [null, false, true]],
  [INT, [20_240, 20_241, null, 20_250]],
];

const anyDomains = fc.array(fc.constantFrom(...DOMAINS), { minLength: 1, maxLength: 3 });

function anyFrame(domains, mostRepeats: number) {
  const places = fc.tuple(...domains.map(([, values]) => fc.nat(values.length - 1)));
  const runs = fc.array(
    fc.tuple(places, fc.oneof(fc.constant(1), fc.integer({ min: 1, max: mostRepeats }))),
    { maxLength: 8 },
  );
  const picks = fc.array(
    fc.tuple(fc.constantFrom('some', 'most', 'any'), fc.infiniteStream(fc.noBias(fc.nat(99)))),
    { maxLength: 2 },
  );
  const orders = fc.constantFrom('sorted', 'runs', 'interleaved');
  return fc.tuple(runs, orders, picks).map(([given, order, steps]) => {
    const ordered =
      order === 'sorted' ? given.toSorted(([a], [b]) => String(a).localeCompare(String(b))) : given;
    const inRuns = ordered.flatMap(([row, times]) =>
      Array(times).fill(row.map((at, i) => domains[i][1][at])),
    );
    const rows = order === 'interleaved' ? inRuns.map((_, i) => inRuns[(i * 7919) % inRuns.length]) : inRuns;
    const { length, columns } = batchFromRows(
      domains.map(([type]) => type),
      rows,
    );
    let frame = { length, vectors: columns.map(vectorOf) };
    let expected = rows;
    for (const [kind, dice] of steps) {
      const all = [...expected.keys()];
      const positions =
        kind === 'any'
          ? all.map(() => (dice.next().value % (all.length + 1)) - 1)
          : all.filter(() => dice.next().value < (kind === 'some' ? 20 : 85));
      frame = (kind === 'any' ? pickFrame : narrow)(frame, Int32Array.from(positions));
      expected = positions.map((at) => expected[at] ?? domains.map(() => null));
    }
    return { frame, rows: expected };
  });
}

const text = (row) => JSON.stringify(row.map((value) => (typeof value === 'bigint' ? String(value) : value)));
const column = ([type], index: number) => ({ kind: 'column', type, index });

function holds(arbitrary, check, numRuns = 1500): void {
  const property = fc.property(fc.noShrink(arbitrary), (given) => {
    // The second time, what was learnt about a column is used.
    check(given);
    check(given);
    resetWorkArrays();
  });
  fc.assert(property, {
    seed,
    numRuns: numRuns * Number(process.env.EFFORT ?? 1),
  });
}

test.each([
  [100, 1500],
  [3000, 60],
])('groups, with runs of up to %i', (mostRepeats, runs) => {
  const check = ({ frame, rows }) => {
    const keys = rows.map(text);
    const distinct = [...new Set(keys)];
    const { ids, count, firstRows } = groupsOf(frame.vectors, frame.length);
    expect(ids.join()).toBe(keys.map((key) => distinct.indexOf(key)).join());
    expect([count, [...firstRows]]).toEqual([distinct.length, distinct.map((key) => keys.indexOf(key))]);
  };
  holds(
    anyDomains.chain((domains) => anyFrame(domains, mostRepeats)),
    check,
    runs,
  );
});

test.each([
  [12, 1500],
  [2000, 60],
])('joins, with runs of up to %i', (mostRepeats, runs) => {
  const anyJoin = anyDomains.chain((domains) =>
    fc.record({
      type: fc.constantFrom('inner', 'left', 'semi', 'anti'),
      keys: fc.tuple(
        ...domains.map((domain, i) =>
          fc.boolean().map((nullSafe) => ({ left: column(domain, i), right: column(domain, i), nullSafe })),
        ),
      ),
      left: anyFrame(domains, mostRepeats),
      right: anyFrame(domains, 2),
    }),
  );
  const check = ({ type, keys, left, right }) => {
    const expected = left.rows.flatMap((row) => {
      const matches = right.rows.filter((other) =>
        row.every((value, i) => value === other[i] && (value !== null || keys[i].nullSafe)),
      );
      if (type === 'semi' || type === 'anti') return matches.length > 0 === (type === 'semi') ? [row] : [];
      const others = type === 'left' && matches.length === 0 ? [row.map(() => null)] : matches;
      return others.map((other) => [...row, ...other]);
    });
    const step = { type, keys, conditions: [] };
    const build = buildSide(step, 'right', right.frame);
    const actual = rowsOf(batchOf(settled(selectJoined(step, { frame: left.frame }, build))));
    const listed = (rows) => (type === 'inner' ? rows.map(text).sort() : rows.map(text)).join();
    expect(listed(actual)).toBe(listed(expected));
  };
  holds(anyJoin, check, runs);
});

test('counts and extremes of groups, whether their rows come together or not', () => {
  const before = (a, b) => a !== b && (a === null || (b !== null && a < b));
  const anyRows = fc
    .tuple(anyDomains, fc.array(fc.constantFrom(...DOMAINS.slice(0, 6)), { minLength: 2, maxLength: 2 }))
    .chain(([keys, values]) =>
      fc.tuple(fc.constant([...values, ...keys]), anyFrame([...values, ...keys], 1)),
    );
  const check = ([domains, { rows: given }]) => {
    for (const rows of [given, given.map(([a, ...rest]) => [a ?? domains[0][1].find((v) => v), ...rest])]) {
      // Sorted by the first key, and with each row repeated, so that groups are found as runs.
      const sorted = rows
        .toSorted((a, b) => before(b[2], a[2]) - before(a[2], b[2]))
        .flatMap((row) => [row, row, row]);
      const { length, columns } = batchFromRows(
        domains.map(([type]) => type),
        sorted,
      );
      const [first, second, ...keys] = domains.map(column);
      const type = structOf([first, second].map((field, i) => ({ name: `f${i}`, type: field.type })));
      const pair = { kind: 'call', name: 'struct', type, args: [first, second] };
      const accumulators = [
        { name: 'count', type: BIGINT, filters: [] },
        ...[first, pair].flatMap((value) =>
          ['min', 'max'].map((name) => ({ name, type: value.type, value, filters: [] })),
        ),
      ];
      const groups = new Map();
      for (const row of sorted)
        groups.set(text(row.slice(2)), [...(groups.get(text(row.slice(2))) ?? []), row]);
      const expected = Array.from(groups.values(), (group) => {
        const pairs = group
          .map((row) => row.slice(0, 2))
          .sort((a, b) => before(b[0], a[0]) - before(a[0], b[0]) || before(b[1], a[1]) - before(a[1], b[1]));
        const least = pairs.find(([value]) => value !== null)?.[0] ?? null;
        return [...group[0].slice(2), BigInt(group.length), least, pairs.at(-1)[0], pairs[0], pairs.at(-1)];
      });
      expect(
        rowsOf(batchOf(aggregate({ length, vectors: columns.map(vectorOf) }, keys, accumulators))),
      ).toEqual(expected);
    }
  };
  holds(anyRows, check, 500);
});

test('aggregates by keys with few values, which make a grid', () => {
  const few = [DOMAINS[0], DOMAINS[4], DOMAINS[6], DOMAINS[8]];
  const anyRows = fc
    .tuple(
      fc.constantFrom(DOMAINS[0], DOMAINS[3]),
      fc.array(fc.constantFrom(...few), { minLength: 1, maxLength: 3 }),
    )
    .chain(([value, keys]) => fc.tuple(fc.constant([value, ...keys]), anyFrame([value, ...keys], 4000)));
  let grids = 0;
  const check = ([domains, { frame, rows }]) => {
    const [value, ...keys] = domains.map(column);
    const accumulators = [
      { name: 'count', type: BIGINT, filters: [] },
      { name: 'sum', type: BIGINT, value: { kind: 'literal', type: INT, value: 1 }, filters: [] },
      { name: 'sum', type: BIGINT, value, filters: [] },
      { name: 'max', type: INT, value, filters: [] },
    ];
    const groups = new Map();
    for (const [number, ...key] of rows) {
      const [, count, sum, max] = groups.get(text(key)) ?? [key, 0n, null, null];
      const totals =
        number === null ? [sum, max] : [(sum ?? 0n) + BigInt(number), Math.max(max ?? number, number)];
      groups.set(text(key), [key, count + 1n, ...totals]);
    }
    const expected = Array.from(groups.values(), ([key, count, ...rest]) => [...key, count, count, ...rest]);
    expect(
      rowsOf(batchOf(aggregate(frame, keys, accumulators)))
        .map(text)
        .sort(),
    ).toEqual(expected.map(text).sort());
    grids += gridOf(frame.vectors.slice(1), frame.length) ? 1 : 0;
  };
  holds(anyRows, check, 120);
  expect(grids).toBeGreaterThan(30);
});

test('sorted keys are looked up in a long sorted column, of hashes or not', () => {
  const key = fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-3n, 3n), fc.bigInt(0n, 2n ** 33n));
  const frameOf = (keys) => {
    const values = BigInt64Array.from(keys).sort();
    return { length: values.length, vectors: [vectorOf({ type: BIGINT, length: values.length, values })] };
  };
  const step = {
    type: 'semi',
    keys: [{ left: column([BIGINT], 0), right: column([BIGINT], 0) }],
    conditions: [],
  };
  const check = ([seeds, stride]) => {
    const many = Array.from({ length: 5000 }, (_, i) =>
      BigInt.asIntN(64, seeds[i % seeds.length] + BigInt(i >> 3) * stride),
    );
    const wanted = [
      ...seeds,
      ...many
        .filter((_, i) => i % 3 === 0)
        .flatMap((one, i) => [one, BigInt.asIntN(64, one + BigInt(i % 2))]),
    ];
    const [frame, listed] = [frameOf(many), new Set(wanted)];
    const { values } = batchOf(
      settled(selectJoined(step, { frame }, buildSide(step, 'right', frameOf(wanted)))),
    ).columns[0];
    expect(values.join()).toBe(frame.vectors[0].column.values.filter((one) => listed.has(one)).join());
  };
  holds(fc.tuple(fc.array(key, { minLength: 5, maxLength: 9 }), key), check, 60);
});

test('a few keys are searched for among many that ascend', () => {
  const key = fc.oneof(
    fc.bigInt(-40n, 40n),
    fc.bigInt(-40n, 40n).map((n) => n << 31n),
  );
  const anyKeys = fc.tuple(
    fc.uniqueArray(key, { minLength: 130, maxLength: 140 }),
    fc.array(fc.option(key), { maxLength: 4 }),
  );
  const frameOf = (keys) => ({ length: keys.length, vectors: [vectorOf(columnFromValues(BIGINT, keys))] });
  const keys = [{ left: column([BIGINT], 0), right: column([BIGINT], 0), nullSafe: true }];
  const check = ([many, few]) => {
    const frame = frameOf(many.sort((a, b) => Number(a - b)));
    const step = { type: 'semi', keys, conditions: [] };
    const selection = selectJoined(step, { frame }, buildSide(step, 'right', frameOf(few)));
    expect(rowsOf(batchOf(settled(selection))).flat()).toEqual(many.filter((value) => few.includes(value)));
  };
  holds(anyKeys, check, 200);
});

test.each([
  [100, 1500],
  [3000, 150],
])('filters, one after another, with runs of up to %i', (mostRepeats, runs) => {
  const bound = fc.constantFrom(-Infinity, -(2 ** 32), -1, 0, 1, 3, 2 ** 31, 2 ** 32, Infinity);
  const call = (name: string, ...args) => ({ kind: 'call', type: BOOLEAN, name, args });
  function anyCondition(domain, i: number) {
    const [value, [type, values]] = [column(domain, i), domain];
    const between = fc.tuple(bound, bound).map(([low, high]) => ({
      expr: { kind: 'between', type: BOOLEAN, value, low, high },
      passes: (row) => row[i] !== null && row[i] >= low && row[i] <= high,
    }));
    const among = fc.subarray(values, { minLength: 1 }).map((list) => ({
      expr: call('in', value, ...list.map((value) => ({ kind: 'literal', type, value }))),
      passes: (row) => row[i] !== null && list.includes(row[i]),
    }));
    const nulls = fc.constantFrom(
      { expr: call('isnull', value), passes: (row) => row[i] === null },
      { expr: call('isnotnull', value), passes: (row) => row[i] !== null },
    );
    return fc.oneof(among, nulls, ...(type === INT || type === BIGINT ? [between] : []));
  }
  const anyFilter = anyDomains.chain((domains) =>
    fc.record({
      conditions: fc.array(fc.oneof(...domains.map(anyCondition)), { minLength: 1, maxLength: 3 }),
      input: anyFrame(domains, mostRepeats),
    }),
  );
  const check = ({ conditions, input: { frame, rows } }) => {
    const expected = rows.filter((row) => conditions.every(({ passes }) => passes(row)));
    const selection = conditions.map(({ expr }) => expr).reduce(selectWhere, { frame });
    expect(sizeOf(selection)).toBe(expected.length);
    expect(
      rowsOf(batchOf(settled(selection)))
        .map(text)
        .join(),
    ).toBe(expected.map(text).join());
  };
  holds(anyFilter, check, runs);
});
