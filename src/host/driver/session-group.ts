import type { Definitions, Engine } from '../../engine';

/**
 * The sessions of one driver. Notebooks see nothing of each other's. The main session, which is the public
 * interface's, sees what the notebook on show has defined, and what it defines itself reaches them all.
 */
export class SessionGroup {
  shownId: number | undefined;
  /** Has only what the main session defined, and is what a new session starts from. */
  readonly #template: Engine;
  readonly #sessions = new Map<number, Engine>();
  #mirrored: Definitions;

  constructor(private readonly main: Engine) {
    this.#template = main.newSession();
    this.#mirrored = main.session.definitions();
  }

  get shown(): Engine | undefined {
    return this.shownId === undefined ? undefined : this.#sessions.get(this.shownId);
  }

  open(id: number): Engine {
    const engine = this.#template.newSession();
    this.#sessions.set(id, engine);
    return engine;
  }

  async close(id: number): Promise<void> {
    const engine = this.#sessions.get(id);
    this.#sessions.delete(id);
    await engine?.close();
  }

  /** Copies the main session's changes to the others, and then makes it mirror the shown session. */
  synchronise(): void {
    const { session } = this.main;
    const now = session.definitions();
    for (const other of [this.#template, ...this.#sessions.values()])
      other.session.follow(this.#mirrored, now);
    session.follow(now, (this.shown ?? this.#template).session.definitions());
    this.#mirrored = session.definitions();
  }

  /** The main engine, but with a session that stays the same when another notebook is shown. */
  pinned(): { readonly engine: Engine; pinToShown(): void } {
    let pinned = this.#template;
    return {
      engine: Object.create(this.main, { session: { get: () => pinned.session } }) as Engine,
      pinToShown: () => void (pinned = this.shown ?? this.#template),
    };
  }
}
