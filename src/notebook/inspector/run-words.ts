// The words for a run's counts and states that stand alone, in a table or beside a figure.
import { t } from '#messages';
import type { ExecutorRecord, RunStatus } from '../../engine';

export function rowsText(count: number): string {
  return t('{count, plural, one {# row} other {# rows}}', { count });
}

export function tasksText(count: number): string {
  return t('{count, plural, one {# task} other {# tasks}}', { count });
}

const STATUSES = {
  running: t('running'),
  success: t('success'),
  failed: t('failed'),
  killed: t('killed'),
  starting: t('starting'),
  alive: t('alive'),
  dead: t('dead'),
};

/** A first attempt, numbered 0, is not mentioned. */
export function statusText(state: RunStatus | ExecutorRecord['status'], attempt = 0): string {
  const status = STATUSES[state];
  return attempt > 0 ? t('{status}, attempt {attempt}', { status, attempt }) : status;
}

/** The values that a setting had, in order. */
export function inTurn(values: readonly string[]): string {
  return values
    .slice(1)
    .reduce((earlier, later) => t('{earlier}, then {later}', { earlier, later }), values[0] ?? '');
}
