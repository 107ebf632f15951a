// Users' JavaScript runs only in a worker whose content security policy keeps it from other hosts.
import { ShufflebookError } from './errors';
import { reason } from './reason';

let confined = true;

export function unconfinedError(): ShufflebookError {
  return new ShufflebookError(
    'unsupported',
    reason(
      'JAVASCRIPT_DISABLED',
      'JavaScript is turned off here, because nothing would keep it from reaching other hosts. Open the site over HTTPS with service workers allowed, or from `shufflebook serve`.',
    ),
  );
}

/** For the rest of this worker's life. */
export function forbidUserCode(): void {
  confined = false;
}

export function checkUserCodeAllowed(): void {
  if (!confined) throw unconfinedError();
}

/** Whether the host, or the service worker in its place, sends the policy of the folder that holds this file. */
export async function policyInForce(probe: string): Promise<boolean> {
  // The development server has no policies, and no folders for them.
  if (import.meta.env.MODE === 'development') return true;
  const response = await fetch(probe).catch(() => undefined);
  return response?.headers.get('Content-Security-Policy')?.includes("worker-src 'none'") ?? false;
}
