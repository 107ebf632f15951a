import { t } from '#messages';
import { sentenceCase } from '../common/format';
import { translatedNotebook } from '../common/language';

export interface ShippedNotebook {
  /** Its file's name, which is also its link and the key of what it stores. */
  readonly name: string;
  readonly label: string;
  readonly text: string;
}

const FILES = import.meta.glob<string>('../../../static-data/notebooks/*.md', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The analyst's questions first, then the course's analyses in its order. Any others follow by name. */
const LABELS: Readonly<Record<string, string>> = {
  overview: t('Overview'),
  trends: t('Trends'),
  funnel: t('Funnel'),
  retention: t('Retention'),
  paths: t('Paths'),
  customers: t('Customers'),
  sessions: t('Sessions'),
  'page-flow': t('Page flow'),
  'hot-products': t('Hot products'),
  ads: t('Ads'),
};
const ORDER = Object.keys(LABELS);

function place({ name }: ShippedNotebook): number {
  return ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length;
}

export const SHIPPED: readonly ShippedNotebook[] = Object.entries(FILES)
  .map(([path, text]) => {
    const name = path.replace(/^.*\/|\.md$/g, '');
    return { name, label: LABELS[name] ?? sentenceCase(name), text: translatedNotebook(name) ?? text };
  })
  .sort((a, b) => place(a) - place(b));
