// Why something failed, as plain data. Code tells failures apart by `code` and `parameters`, never by their words.

export interface Reason {
  /** In capitals, and Spark's own error condition where it has one, such as `UNRESOLVED_COLUMN`. */
  readonly code: string;
  /** The English words, with `{name}` in the place of each parameter. */
  readonly template: string;
  readonly parameters: Readonly<Record<string, ReasonParameter>>;
  /** Set if the template says where the error is, so that no line and column go before it. */
  readonly statesPosition?: boolean;
}

/** A `Reason` among the parameters is a cause, or a part of the sentence. */
export type ReasonParameter = string | number | FieldReference | Reason;

/** One of the caller's inputs, which a form can mark and call by its own label. */
export interface FieldReference {
  readonly field: string;
  /** How to write it where there is no label. By default, as its name in backticks. */
  readonly text?: string | Reason;
}

export function reason(code: string, template: string, parameters: Reason['parameters'] = {}): Reason {
  return { code, template, parameters };
}

/** The same failure, with more said around it. The template has it as `{cause}`. */
export function inContext(cause: Reason, template: string, parameters: Reason['parameters'] = {}): Reason {
  return reason(cause.code, template, { ...cause.parameters, ...parameters, cause });
}

/** The words of a reason. `labelOf` may rename the fields in it. */
export function reasonText(
  { template, parameters }: Reason,
  labelOf: (field: string) => string | undefined = () => undefined,
): string {
  return template.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
    if (!Object.hasOwn(parameters, name)) return placeholder;
    const value = parameters[name];
    if (typeof value !== 'object') return String(value);
    if ('code' in value) return reasonText(value, labelOf);
    const text = labelOf(value.field) ?? value.text ?? `\`${value.field}\``;
    return typeof text === 'string' ? text : reasonText(text, labelOf);
  });
}

/** The fields that a reason or its causes refer to. */
export function fieldsIn({ parameters }: Reason): string[] {
  const fields = Object.values(parameters).flatMap((value) =>
    typeof value !== 'object' ? [] : 'code' in value ? fieldsIn(value) : [value.field],
  );
  return [...new Set(fields)];
}
