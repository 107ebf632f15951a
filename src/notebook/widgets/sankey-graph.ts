// What a Sankey diagram draws.

export interface FlowNode {
  readonly label: string;
  readonly color: string;
  /** Its links stay in the background. */
  readonly faint?: boolean;
  /** Makes the node a button. */
  readonly action?: { readonly label: string; readonly run: () => void };
}

/** Its ends are indexes of nodes. The links must form no cycle. */
export interface FlowLink {
  readonly source: number;
  readonly target: number;
  readonly value: number;
}
