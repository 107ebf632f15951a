// What a release stores through its API, and what is asked of it afterwards.
// A function that takes `shufflebook` also runs inside the page, so it uses nothing else of this file.

export async function fill(shufflebook, { inputs, lines }) {
  await shufflebook.importFiles(inputs.map(({ name, text }) => ({ name, content: new Blob([text]) })));
  await shufflebook.sql(`
    CREATE TABLE by_day PARTITIONED BY (day) AS
      SELECT id, concat('n', id) AS name, if(id = 7, NULL, date_add(DATE'2024-03-01', int(id % 2))) AS day FROM range(8);
    CREATE TABLE by_key CLUSTERED BY (id) SORTED BY (id) INTO 3 BUCKETS AS SELECT id, id * id AS square FROM range(20);
    CREATE TABLE every_type AS SELECT
      true AS flag, 1Y AS tiny, 2S AS small, 3 AS whole, 9007199254740993L AS big, 1.5F AS single, double('NaN') AS nan,
      12.340 AS exact, '火锅' AS text, X'00FF' AS bytes, DATE'1969-12-31' AS day, timestamp_micros(1709254800123456) AS time,
      array(1, NULL) AS list, map('a', 1) AS pairs, named_struct('x', 1, 'y', array('z')) AS nested, string(NULL) AS absent;
    -- Only a large file is packed.
    CREATE TABLE packed AS SELECT id, id % 5 AS small, id DIV 1000 AS runs, md5(string(id % 9)) AS hex, concat('w', id % 13) AS word
      FROM range(0, 12000, 1, 1);
    CREATE VIEW everything AS SELECT * FROM by_day;
    CREATE VIEW renamed (n, n_squared) AS SELECT id, square FROM by_key WHERE id < 6;
    CREATE VIEW layered AS SELECT e.*, r.n_squared FROM everything e JOIN renamed r ON e.id = r.n`);

  const sc = await shufflebook.sparkContext();
  const records = [1, 2, 3, 4].map((n) => [`key ${n % 3}`, { n, list: [n, null], big: 2n ** 60n }]);
  await sc.parallelize(records, 3).checkpoint('kept').count();
  await sc.stop();

  await shufflebook.run('sessions', { startAge: 20 }, { name: 'Adults' });
  await shufflebook.run('page-flow', { targetPageFlow: '1,2,3' });
  await shufflebook.run('ads', { blacklistThreshold: 3 });
  await shufflebook.schedule('0 6 29 2 *', 'hot-products', {}, { name: 'Leap days' });
  await shufflebook.writeDocument('mine', { note: ['kept', 1, null] });

  await shufflebook.sql('SET shufflebook.streaming.maxLinesPerBatch = 200');
  const source = { kind: 'file', name: 'ads.log', content: new Blob([lines.join('\n')]) };
  await shufflebook.controlStream({ action: 'create', source, blacklistThreshold: 50 });
  while (!(await shufflebook.streamStatus()).position.lines)
    await new Promise((wake) => setTimeout(wake, 20));
  await shufflebook.controlStream({ action: 'stop' });
  if ((await shufflebook.streamStatus()).position.lines === lines.length)
    throw new Error('The stream has ended.');
}

/** User 7 reaches the threshold only after the checkpoint, so the ban needs the counts that it holds. */
export const AD_LINES = Array.from({ length: 400 }, (_, i) => {
  const [user, ad] = i % 5 === 0 ? [7, 1] : [100 + (i % 11), i % 3];
  const time = Date.UTC(2024, 2, 9, 10) + i * 1500;
  return i === 42
    ? 'broken'
    : `${time} p${i % 2} c${i % 4} ${user} ${ad} ${i % 7 === 1 ? 'impression' : 'click'}`;
});

const STREAM_VIEWS = ['blacklist', 'user_click_count', 'stat', 'province_top3', 'click_trend', 'city_window'];
const streamRows = STREAM_VIEWS.map((name) => ['rows', `SELECT * FROM stream_ad_${name}`]);

/** Each is a call and its arguments. They are recorded with their answers, so a later list leaves earlier releases alone. */
export async function questionsFor(shufflebook) {
  const tables = await shufflebook.evaluate((engine) => engine.tables());
  const tasks = await shufflebook.evaluate((engine) => engine.tasks());
  const small = tables.filter(({ name }) => name !== 'packed' && !/^(checkpoint\.|stream_)/.test(name));
  // A schedule makes up for a missed run, so one day the result tables gain rows as they are opened.
  const recorded = `WHERE task_id <= ${Math.max(...tasks.map(({ taskId }) => taskId))}`;
  return [
    ...tables.map(({ name }) => ['table', name]),
    ...small.map(({ name, origin }) => [
      'rows',
      `SELECT * FROM ${name} ${origin === 'result' ? recorded : ''}`,
    ]),
    ['rows', 'SELECT count(*), bit_xor(xxhash64(id, small, runs, hex, word)) AS digest FROM packed'],
    ['rows', 'SHOW PARTITIONS by_day'],
    ['rows', "SELECT id FROM by_day WHERE day = DATE'2024-03-02'"],
    ['rows', 'SELECT square FROM by_key WHERE id = 11'],
    ['rows', 'SHOW CREATE TABLE by_key'],
    ['checkpoint', 'kept'],
    ...tasks.flatMap(({ taskId }) => [
      ['task', taskId],
      ['taskResult', taskId],
    ]),
    ['schedules'],
    ['readDocument', 'mine'],
    ['streamStatus'],
    ...streamRows,
    ['resumeStream'],
    ...streamRows,
    ['analyse', 'sessions', { sex: 'female' }],
    ['analyse', 'hot-products', {}],
    ['rows', 'INSERT INTO by_key VALUES (20, 400)'],
    ['rows', 'SELECT * FROM by_key WHERE id > 17'],
  ];
}

/** Leaves out what may rightly differ between two readings, such as the order of rows and a schedule's next time. */
export async function answer(shufflebook, [call, ...args]) {
  const plain = (value) => JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? `${item}n` : item));
  const calls = {
    async table(name) {
      const { bytes, version, ...table } =
        (await shufflebook.tables()).find((table) => table.name === name) ?? {};
      return table.origin === 'result' ? { ...table, rows: undefined } : table;
    },
    async rows(query) {
      const { columns, types, rows } = await shufflebook.sql(query);
      return { columns, types, rows: rows.map(plain).sort() };
    },
    async checkpoint(name) {
      const sc = await shufflebook.sparkContext();
      const partitions = sc.checkpointFile(name).mapPartitions((records) => [records]);
      return partitions.collect().finally(() => sc.stop());
    },
    task: async (id) => (await shufflebook.tasks()).find(({ taskId }) => taskId === id),
    async taskResult(id) {
      const { events, inputVersions, ...result } = await shufflebook.taskResult(id);
      return { ...result, events: events.length };
    },
    schedules: async () => (await shufflebook.schedules()).map(({ nextTime, ...schedule }) => schedule),
    async resumeStream() {
      await shufflebook.sql('SET shufflebook.streaming.batchInterval = 1s');
      await shufflebook.controlStream({ action: 'start' });
      for (;;) {
        const { state, problem, position, skipped } = await shufflebook.streamStatus();
        if (state !== 'running') return { state, problem, position, skipped };
        await new Promise((wake) => setTimeout(wake, 50));
      }
    },
    analyse: async (module, param) => (await shufflebook.run(module, param)).tables,
  };
  const value = await (call in calls ? calls[call](...args) : shufflebook[call](...args));
  return JSON.parse(plain(value ?? null));
}
