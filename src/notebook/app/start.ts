import { mount } from 'svelte';
import type { Shufflebook } from '../../host/api';
import { parseRoute } from '../common/route';
import { ANALYSIS_VIEWS } from '../features/analyses/registry';
import { hosting } from '../features/storage/hosting.svelte';
import { Workspace } from '../state/workspace.svelte';
import { engineContext } from '../widgets/engine-context';
import { beginStartup } from '../widgets/startup';
import App from './app.svelte';
import EmbedApp from './embed-app.svelte';
import { leaveKeysToInputMethod } from './input-method';
import { sectionOf } from './sections';
import { Site } from './site.svelte';
import './styles.css';

const embedded = parseRoute(location.hash).view === 'embed';

async function startEngine(): Promise<Shufflebook> {
  const [{ createShufflebook }] = await Promise.all([
    import('../../host/browser'),
    hosting.prepare(() => site.firstResults, embedded),
  ]);
  // The demo data needs no DuckDB, and nor do most steps of an analysis. A lesson must not count the wait for DuckDB in a task's time.
  const duckdbCanWait = sectionOf(site.route) === 'analyse';
  const shufflebook = await createShufflebook({}, { duckdbCanWait });
  Object.assign(globalThis, { shufflebook });
  return shufflebook;
}

leaveKeysToInputMethod();
const site: Site = new Site(new Workspace(startEngine(), ANALYSIS_VIEWS));
beginStartup(site.firstResults);
site.go(location.hash);
mount(embedded ? EmbedApp : App, {
  target: document.body,
  props: { site },
  context: engineContext(site.workspace.engine),
});
