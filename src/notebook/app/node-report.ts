// The entry of the command line's reporter. It has its own build, since it is the page's code, run on jsdom.
import type { Shufflebook } from '../../host/api';
import type { Reporter } from '../document/report';
import { ANALYSIS_VIEWS } from '../features/analyses/registry';
import { makeReport } from '../features/report/make-report';
import type { Param } from '../state/parameters';
import { runCompleted } from '../state/run-completed';
import { Workspace } from '../state/workspace.svelte';
import styles from './styles.css?inline';

export function createReporter(engine: Shufflebook): Reporter {
  const workspace = new Workspace(Promise.resolve(engine), ANALYSIS_VIEWS);
  document.head.append(Object.assign(document.createElement('style'), { textContent: styles }));
  return {
    async runAnalysis({ module, source }, run) {
      await workspace.connect();
      return (await runCompleted(ANALYSIS_VIEWS[module], workspace, JSON.parse(source) as Param, run)).result;
    },
    async report(cells, extras) {
      await workspace.connect();
      return makeReport(cells, workspace, extras);
    },
  };
}
