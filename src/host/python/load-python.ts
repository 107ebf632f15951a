import { reason, ShufflebookError } from '../../engine';

export function notDownloaded(error: unknown): never {
  const why =
    'Python could not be downloaded ({cause}). It needs the network once, and is then kept for offline use.';
  throw new ShufflebookError('input', reason('PYTHON_NOT_LOADED', why, { cause: (error as Error).message }));
}

/** The page's code for Python, which a first visit does not fetch. */
export function loadPython(): Promise<typeof import('./python-in-page')> {
  return import('./python-in-page').catch(notDownloaded);
}
