import { language } from '../../common/language';
import type { Ask } from '../../../service-worker/build';

export type Offline = 'unavailable' | 'copying' | 'ready' | 'incomplete';

/** `blocked` is an update that waits for the site's other tabs to close. */
export type Update = 'none' | 'waiting' | 'blocked';

const RELOADED = 'shufflebook:reloaded-for-isolation';
/** A service worker that never answers must not keep the page from starting. */
const PATIENCE_MS = 15_000;

function ask(worker: ServiceWorker, question: Ask): Promise<boolean> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }: MessageEvent<boolean>) => resolve(data);
    worker.postMessage(question, [port2]);
  });
}

function reaches(worker: ServiceWorker, state: ServiceWorkerState): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => (worker.state === state ? resolve() : undefined);
    worker.addEventListener('statechange', check);
    check();
  });
}

function reload(): Promise<never> {
  location.reload();
  return new Promise(() => undefined);
}

/** True at most once until the page is isolated, so a browser that cannot isolate it does not loop. */
function shouldReloadForIsolation(): boolean {
  try {
    const tried = sessionStorage.getItem(RELOADED) !== null;
    if (crossOriginIsolated) sessionStorage.removeItem(RELOADED);
    else sessionStorage.setItem(RELOADED, '');
    return !crossOriginIsolated && !tried;
  } catch {
    return false;
  }
}

/** The page's side of the service worker. */
class Hosting {
  offline = $state<Offline>('unavailable');
  update = $state<Update>('none');
  #registration: ServiceWorkerRegistration | undefined;

  /** Settles when workers can be started. If the page needs the service worker's headers, it reloads instead. */
  async prepare(firstResults: () => Promise<unknown>, embedded: boolean): Promise<void> {
    if (import.meta.env.MODE === 'development') return;
    const patience = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
    const worker = await Promise.race([this.#connect().catch(() => undefined), patience]);
    // Only its host page can isolate a frame, and an embed needs no offline copy.
    if (!worker || embedded) return;
    if (shouldReloadForIsolation()) await reload();
    this.offline = 'copying';
    // Caching the site for offline use would compete with the first results for the network and the cores.
    void Promise.race([firstResults(), patience])
      .catch(() => undefined)
      .then(() => ask(worker, language === 'en' ? 'keep-offline' : `keep-offline ${language}`))
      .then((whole) => (this.offline = whole ? 'ready' : 'incomplete'));
  }

  async applyUpdate(): Promise<void> {
    const waiting = this.#registration?.waiting;
    if (waiting) {
      if (!(await ask(waiting, 'take-over'))) return void (this.update = 'blocked');
      await reaches(waiting, 'activated');
    }
    await reload();
  }

  async #connect(): Promise<ServiceWorker | undefined> {
    const { serviceWorker } = navigator;
    const registration = (this.#registration = await serviceWorker.register('service-worker.js'));
    if (registration.active && registration.waiting) await this.applyUpdate();
    const watch = (): void => {
      const { active, installing } = registration;
      if (active && installing) void reaches(installing, 'installed').then(() => (this.update = 'waiting'));
    };
    registration.addEventListener('updatefound', watch);
    watch();
    const worker = registration.active ?? registration.waiting ?? registration.installing;
    if (!worker) return undefined;
    await Promise.race([reaches(worker, 'activated'), reaches(worker, 'redundant')]);
    if (worker.state === 'redundant') return undefined;
    // A first visit has no controller, and neither has a forced reload.
    return serviceWorker.controller === worker || (await ask(worker, 'control')) ? worker : undefined;
  }
}

export const hosting = new Hosting();
