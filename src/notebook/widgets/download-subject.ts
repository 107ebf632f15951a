import { getContext, setContext } from 'svelte';
import { fileName } from './save-file';

/** What the charts and tables below are about, for the names and the notes of their downloads. */
export interface DownloadSubject {
  readonly name: string;
  /** In words. */
  readonly filters: readonly string[];
}

const SUBJECT = Symbol('download subject');

export function provideSubject(subject: () => DownloadSubject): void {
  setContext(SUBJECT, subject);
}

export function providedSubject(): (() => DownloadSubject) | undefined {
  return getContext(SUBJECT);
}

export function downloadName(subject: DownloadSubject | undefined, title: string, extension: string): string {
  const { name = '', filters = [] } = subject ?? {};
  return fileName([title.startsWith(name) ? '' : name, title, ...filters].join(' '), extension);
}
