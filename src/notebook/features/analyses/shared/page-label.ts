import { t } from '#messages';

export function pageLabel(page: string): string {
  return /^-?\d+$/.test(page) ? t('Page {page}', { page }) : page;
}
