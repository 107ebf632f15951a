/** What a run ran, from which the advisor writes a comparison. */
export type RunSubject =
  | { readonly kind: 'sql' | 'js' | 'python'; readonly source: string }
  | { readonly kind: 'module'; readonly module: string; readonly strategy: string; readonly param: object };
