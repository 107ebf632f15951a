import type { SparkTaskRequest } from '../../../host/api';
import type { OpenNotebook } from '../../state/open-notebook.svelte';
import type { Workspace } from '../../state/workspace.svelte';

/** What "Run on Spark" exports: an analysis with its parameters, or a notebook's cells. */
export type SparkSubject =
  { readonly workspace: Workspace; readonly request: SparkTaskRequest } | OpenNotebook;
