import puppeteer from 'puppeteer-core';
import { expect, onTestFinished, test } from 'vitest';
import { startStaticHost } from '../../../e2e/static-host';
import { ensureFirefox } from '../../../scripts/firefox.js';

// On a very busy machine a first visit has been seen to give no chart, for a cause that is not known. So it has a second try.
test(
  'in Firefox, on a host without headers, the demo is analysed, functions are confined, and Python runs',
  { retry: 1 },
  async () => {
    const host = await startStaticHost();
    const other = await startStaticHost();
    const browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath: ensureFirefox(),
      timeout: 120_000,
    });
    onTestFinished(async () => {
      await browser.close();
      host.close();
      other.close();
    });
    const page = await browser.newPage();
    await page.goto(host.url, { timeout: 120_000 });
    // The page reloads itself once, which fails a call that is under way.
    const charts = () =>
      page
        .evaluate('document.querySelector("figure svg") ? "charts" : document.body.innerText')
        .catch(String);
    await expect.poll(charts, { timeout: 180_000, interval: 1000 }).toBe('charts');

    expect(await page.evaluate('shufflebook.status()')).toMatchObject({ sharedMemory: true, lasting: true });
    const { rows } = await page.evaluate(`shufflebook.sql(\`
    CREATE TEMPORARY FUNCTION attempt() RETURNS STRING LANGUAGE JAVASCRIPT AS $$
      try {
        const request = new XMLHttpRequest();
        request.open('GET', '${other.url}', false);
        request.send();
        return 'reached';
      } catch {
        return 'refused';
      }
    $$;
    SELECT count(*), attempt() FROM city_info\`)`);
    expect(rows).toEqual([[10, 'refused']]);
    expect(other.requests).toEqual([]);

    const cell =
      '~~~python cell=sums\nsc.parallelize([1, 2]).map(lambda n: n * 7).toDF("int").groupBy().sum().first()\n~~~';
    const stored = {
      version: 1,
      value: { text: `---\nshufflebook: 2\n---\n\n${cell}`, trusted: true, savedAt: 0 },
    };
    await page.evaluate(
      `shufflebook.writeDocument('library/notebooks/my-0123456789ab', ${JSON.stringify(stored)})`,
    );
    await page.evaluate('location.hash = "#/notebooks/my-0123456789ab"');
    await page.locator('#sums .controls button').click();
    const output = () =>
      page.evaluate('document.querySelector("#sums :is([role=log], [role=alert])")?.textContent');
    await expect.poll(output, { timeout: 300_000, interval: 1000 }).toBe('Row(sum(value)=21)');
  },
);
