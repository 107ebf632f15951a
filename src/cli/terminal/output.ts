// Results go to standard output, and everything else to standard error.
import { once } from 'node:events';
import { printable } from './text-table';

const CLEAR_LINE = '\r\x1b[K';

/** Waits while a pipe is full, so that a large result is neither cut nor piled up in memory. */
export async function print(text: string): Promise<void> {
  showProgress('');
  if (!process.stdout.write(`${text}\n`)) await once(process.stdout, 'drain');
}

export function tell(message: string): void {
  showProgress('');
  process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
}

export function warn(message: string): void {
  tell(`warning: ${message}`);
}

export function complain(message: string): void {
  tell(`error: ${message}`);
}

/** A line that the next output replaces. Only a terminal gets it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + text);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}
