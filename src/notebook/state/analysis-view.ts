// What the page needs to know of an analysis. The components load on demand, so that the page's text waits for no chart.
import type { Component } from 'svelte';
import type { ModuleName, TaskResult } from '../../host/api';
import type { AnalysisCellState } from './analysis-cell-state';
import type { DataLoader } from './data-loader.svelte';
import type { FieldLabels, Param } from './parameters';
import type { Workspace } from './workspace.svelte';

type Lazy<Props extends object> = () => Promise<{ default: Component<Props> }>;

export interface FormProps {
  cell: AnalysisCellState;
  /** The parameters that the last error named. */
  invalid: readonly string[];
  errorId: string;
}

export interface ResultsProps {
  result: TaskResult;
  workspace: Workspace;
  /** The cell that shows it, for charts that change the parameters. The history has none. */
  cell?: AnalysisCellState;
}

export interface AnalysisView {
  readonly title: string;
  /** The course's analyses are there to be watched, so their stages show at once. The others fold them away. */
  readonly showsStages?: true;
  /** Errors call parameters by these labels. */
  readonly fieldLabels: FieldLabels;
  readonly results: Lazy<ResultsProps>;
  /** Follows the results in a report. */
  readonly afterReport?: Lazy<{ workspace: Workspace }>;
  /** Fills in, before a run, the parameters that the user left open. */
  readonly guess?: (param: Param, workspace: Workspace) => Promise<Param>;
  /** Fills them in from a result. If they differ from the guess, the cell runs again with them. */
  readonly complete?: (param: Param, result: TaskResult) => Param;
  readonly cell:
    | { readonly kind: 'form'; readonly form: Lazy<FormProps> }
    /** Draws the whole cell, and runs unasked only if its input table is there. */
    | {
        readonly kind: 'own';
        readonly view: Lazy<{ cell: AnalysisCellState; loader: DataLoader }>;
        readonly input: string;
      };
}

/** The app hands these to the workspace, so that cells and their state import no analysis. */
export type AnalysisViews = Readonly<Record<ModuleName, AnalysisView>>;
