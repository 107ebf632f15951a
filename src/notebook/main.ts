import { mount } from 'svelte';
import type { Shufflebook } from '../host/api';
import App from './app.svelte';
import { engineContext } from './export/engine-context';
import { HOME } from './navigation/route';
import { Site } from './state/site.svelte';
import { Workspace } from './state/workspace.svelte';
import { hosting } from './storage/hosting.svelte';
import { beginOpening } from './widgets/opening';
import './styles.css';

async function startEngine(): Promise<Shufflebook> {
  const [{ createShufflebook }] = await Promise.all([
    import('../host/browser'),
    hosting.prepare(() => site.firstResults),
  ]);
  // The home notebook's first charts need no DuckDB. A lesson must not count the wait for DuckDB in a task's time.
  const duckdbCanWait = site.route.kind === 'notebook' && site.route.name === HOME;
  const shufflebook = await createShufflebook({}, { duckdbCanWait });
  Object.assign(globalThis, { shufflebook });
  return shufflebook;
}

const site: Site = new Site(new Workspace(startEngine()));
beginOpening(site.firstResults);
site.go(location.hash);
mount(App, { target: document.body, props: { site }, context: engineContext(site.workspace.engine) });
