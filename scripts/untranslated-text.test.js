import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

async function faults(code) {
  const [result] = await eslint.lintText(code, { filePath: 'src/notebook/widgets/a.svelte' });
  expect(result.fatalErrorCount).toBe(0);
  return result.messages.filter(({ ruleId }) => ruleId === 'shufflebook/untranslated-text');
}

test.each([
  '<button>Run</button>',
  '<p>{count} rows</p>',
  '<input placeholder="Name" />',
  '<nav aria-label="Pages of {label}"></nav>',
  "<b>{busy ? t('Stop') : 'Run'}</b>",
  '<b title={name && `Open ${name}`}></b>',
  "<script>export const columns = [{ label: 'Rows' }];</script>",
])('%s is refused', async (code) => expect(await faults(code)).toHaveLength(1));

test.each([
  '<button class="quiet" type="button">{t("Run")}</button>',
  '<p><code>shufflebook serve</code> {a} → {b}, job.py, SQL</p>',
  '<b style:width="{size}px" class={busy ? "busy" : "idle"}>{kind === "sql" ? a : b}</b>',
  '<b></b><style>b { color: red; }</style>',
])('%s is allowed', async (code) => expect(await faults(code)).toEqual([]));
