import { ShufflebookError } from '../errors';
import { reason } from '../reason';
import type { Definition } from './definition';
import { checkForeign, foreignSetting } from './foreign-settings';
import { MEMORY_SETTINGS } from './memory-settings';
import { RUNTIME_SETTINGS } from './runtime-settings';
import { SCHEDULING_SETTINGS } from './scheduling-settings';
import { SQL_SETTINGS } from './sql-settings';
import { STREAMING_SETTINGS } from './streaming-settings';

const REGISTRY = {
  ...RUNTIME_SETTINGS,
  ...MEMORY_SETTINGS,
  ...SCHEDULING_SETTINGS,
  ...SQL_SETTINGS,
  ...STREAMING_SETTINGS,
};
const DEFINITIONS = new Map<string, Definition<unknown>>(Object.entries(REGISTRY));

export type SettingKey = keyof typeof REGISTRY;

export type SettingValue<K extends SettingKey> = (typeof REGISTRY)[K] extends Definition<infer T> ? T : never;

export interface SettingInfo {
  readonly key: string;
  readonly type: Definition<unknown>['type'];
  readonly value: string | undefined;
  readonly default: string | undefined;
  /** Whether the value was given rather than left at its default. */
  readonly explicit: boolean;
  readonly meaning: string;
}

export interface Assignment {
  readonly text: string;
}

/** Values for the registered settings. Every text is checked on its way in, so reading never fails. */
export class Settings {
  /** About the constructor's settings that have no effect here. */
  readonly warnings: readonly string[];
  #initial: ReadonlyMap<string, Assignment>;
  #texts: Map<string, Assignment>;

  constructor(overrides: Readonly<Record<string, string>> = {}) {
    // Callers in plain JavaScript pass numbers and booleans.
    this.#initial = new Map(
      Object.entries(overrides).map(([key, text]) => [key, { text: String(text).trim() }]),
    );
    this.warnings = [...this.#initial].flatMap(([key, { text }]) => check(key, text) ?? []);
    this.#texts = new Map(this.#initial);
  }

  get<K extends SettingKey>(key: K): SettingValue<K> {
    const text = this.text(key);
    return (text === undefined ? undefined : REGISTRY[key].parse(text)) as SettingValue<K>;
  }

  /** The value as it was written, or else the default. */
  text(key: string): string | undefined {
    return this.#texts.get(key)?.text ?? definitionOf(key).default;
  }

  /** An object that copies share, and that is new each time the key is set, even to the same value. */
  assignment(key: SettingKey): object | undefined {
    return this.#texts.get(key);
  }

  assignments(): ReadonlyMap<string, Assignment> {
    return new Map(this.#texts);
  }

  /** Takes over an assignment of other settings, or its absence. */
  assign(key: string, assignment: Assignment | undefined): void {
    if (assignment) this.#texts.set(key, assignment);
    else this.#texts.delete(key);
  }

  /** Gives a warning if the setting has no effect here. */
  set(key: string, text: string): string | undefined {
    const value = String(text).trim();
    const warning = check(key, value);
    this.#texts.set(key, { text: value });
    return warning;
  }

  /** Takes one setting, or all, back to what the constructor was given. */
  reset(key?: string): void {
    if (key === undefined) {
      this.#texts = new Map(this.#initial);
      return;
    }
    const initial = this.#initial.get(key);
    definitionOf(key);
    if (initial === undefined) this.#texts.delete(key);
    else this.#texts.set(key, initial);
  }

  copy(): Settings {
    const copy = new Settings();
    copy.#initial = this.#initial;
    copy.#texts = new Map(this.#texts);
    return copy;
  }

  /** The registered settings that differ from their defaults. */
  changed(): Record<string, string> {
    const own = [...this.#texts].filter(
      ([key, { text }]) => DEFINITIONS.has(key) && text !== definitionOf(key).default,
    );
    return Object.fromEntries(own.map(([key, { text }]) => [key, text]));
  }

  /** Every registered setting, by key. */
  list(): SettingInfo[] {
    return (Object.keys(REGISTRY) as SettingKey[]).sort().map((key) => {
      const { type, default: fallback, meaning } = REGISTRY[key];
      return { key, type, value: this.text(key), default: fallback, explicit: this.#texts.has(key), meaning };
    });
  }
}

function definitionOf(key: string): Pick<Definition<unknown>, 'default'> {
  const definition = DEFINITIONS.get(key);
  if (definition) return definition;
  const foreign = foreignSetting(key, DEFINITIONS.keys());
  return foreign.kind === 'fixed' ? { default: foreign.value } : {};
}

/** Throws if the value cannot be accepted, and gives a warning if it will do nothing. */
function check(key: string, text: string): string | undefined {
  const definition = DEFINITIONS.get(key);
  if (!definition) return checkForeign(key, text, DEFINITIONS.keys());
  if (definition.parse(text) !== undefined) return undefined;
  throw new ShufflebookError(
    'setting',
    reason('INVALID_CONF_VALUE', "`{key}` must be {expected}, but got '{text}'.", {
      key,
      expected: definition.expected,
      text,
    }),
  );
}
