// Serves one build of the site, offline too, with the headers of `public/_headers`.
import { headersFor } from './header-rules';
import type { Ask, Build } from './build';
import { SiteCache } from './site-cache';

declare const self: ServiceWorkerGlobalScope;
declare const BUILD: Build;

const build = BUILD;
const { scope } = self.registration;
const cache = new SiteCache(build, scope);

async function respond(request: Request, path: string): Promise<Response> {
  // Scripts have their content's hash in their names, so what the host gives in their place is never another build's.
  const own = Object.hasOwn(build.files, path) ? await cache.response(path) : undefined;
  const response = own ?? (await fetch(request));
  if (response.type === 'opaqueredirect') return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of headersFor(build.rules, `/${path}`)) headers.set(name, value);
  return new Response(response.body, { status: response.status, headers });
}

const ANSWERS: Record<Ask, (...languages: string[]) => Promise<boolean>> = {
  control: () => self.clients.claim().then(() => true),
  'keep-offline': (...languages) => cache.fill(languages),
  // Another tab would be left running a build whose files have gone.
  async 'take-over'() {
    const tabs = await self.clients.matchAll({ type: 'window', includeUncontrolled: true });
    if (tabs.filter(({ url }) => url.startsWith(scope)).length > 1) return false;
    await self.skipWaiting();
    return true;
  },
};

async function install(): Promise<void> {
  // The first visit is waiting for its headers, and fills the cache afterwards. An update must be whole first.
  if (!self.registration.active) return;
  if (!(await cache.fill(await cache.languagesInUse()))) throw new Error('The new build is incomplete.');
}

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(cache.dropOtherBuilds()));

self.addEventListener('message', (event) => {
  const [ask, ...languages] = (event.data as Ask).split(' ');
  const answer = ANSWERS[ask as Ask](...languages).catch(() => false);
  event.waitUntil(answer.then((done) => event.ports[0].postMessage(done)));
});

self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET' || !request.url.startsWith(scope)) return;
  const path = request.url
    .slice(scope.length)
    .replace(/[?#].*/, '')
    .replace(/^index\.html$/, '');
  // Other pages may live below this one's address.
  if (request.mode !== 'navigate' || path === '') event.respondWith(respond(request, path));
});
