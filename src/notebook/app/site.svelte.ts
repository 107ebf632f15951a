import { sessionsOf } from '../../host/facade/sessions';
import { toProblem } from '../common/problem';
import {
  CONTENTS_LINK,
  HOME,
  lessonIn,
  notebookLink,
  parseRoute,
  siteNotebookIn,
  type Route,
} from '../common/route';
import { loadCourse } from '../features/course/course';
import { Progress } from '../features/course/progress.svelte';
import { AutosavedNotebook } from '../features/library/autosaved-notebook.svelte';
import { removeResults } from '../features/library/cell-documents';
import { isOwnName, Library, type Draft } from '../features/library/library';
import { normalise } from '../features/library/notebook-text';
import { decodeLink } from '../features/sharing/link';
import { DataLoader, type LoadNotice } from '../state/data-loader.svelte';
import { OpenNotebook } from '../state/open-notebook.svelte';
import type { Workspace } from '../state/workspace.svelte';
import { SITE_TITLE, siteText } from './own-site';
import { SHIPPED } from './shipped-notebooks';

export type Page =
  | { readonly kind: 'notebook'; readonly autosaved: AutosavedNotebook }
  | { readonly kind: 'opening' }
  | { readonly kind: 'failed'; readonly message: string }
  /** One of the user's notebooks that is not stored here. */
  | { readonly kind: 'missing' }
  | { readonly kind: 'other' };

/** The pages of one tab. A notebook keeps its state while another page shows, and goes on running unless it is a lesson. */
export class Site {
  route = $state.raw<Route>({ kind: 'unknown' });
  page = $state.raw<Page>({ kind: 'other' });
  presenting = $state(false);
  /** Settles when the page that was opened first has its data, and has run. */
  readonly firstResults: Promise<void>;
  readonly loader: DataLoader;
  readonly library: Library;
  readonly progress: Progress;
  private readonly notebooks: Record<string, AutosavedNotebook> = Object.create(null);
  /** Whether the engine started. */
  readonly ready: Promise<boolean>;
  /** An import's notice belongs to the notebook that was open when it appeared. */
  private readonly notices = new WeakMap<AutosavedNotebook, LoadNotice | undefined>();
  private refreshing?: Promise<void>;
  /** The name of a new notebook that runs once it shows. */
  private toRun?: string;

  constructor(readonly workspace: Workspace) {
    this.library = new Library(workspace.engine);
    this.progress = new Progress(workspace);
    this.loader = new DataLoader(workspace, () => {
      for (const { notebook } of Object.values(this.notebooks)) notebook.outdate();
      this.refreshing = this.refresh();
    });
    this.ready = workspace.connect();
    this.firstResults = this.loader.fillIfEmpty(this.ready).then(() => this.refreshing);
  }

  get autosaved(): AutosavedNotebook | undefined {
    return this.page.kind === 'notebook' ? this.page.autosaved : undefined;
  }

  /** The one cell that an embed shows, if it does not show all. */
  get embeddedCell(): string | undefined {
    return this.route.view === 'embed' && 'cell' in this.route ? this.route.cell : undefined;
  }

  get unsaved(): boolean {
    return this.workspace.saving || Object.values(this.notebooks).some((autosaved) => autosaved.unsaved);
  }

  go(hash: string): void {
    const route = (this.route = this.follow(hash));
    const autosaved = route.kind === 'notebook' ? this.openIfBundled(route.name) : undefined;
    if (autosaved && autosaved === this.autosaved) return;
    this.presenting = false;
    if (this.autosaved && lessonIn(this.autosaved.notebook.name)) this.autosaved.notebook.stop();
    if (autosaved) return this.showPage({ kind: 'notebook', autosaved });
    if (route.kind !== 'notebook' && route.kind !== 'shared') return this.showPage({ kind: 'other' });
    this.showPage({ kind: 'opening' });
    void this.fetch(route).then((page) => (route === this.route ? this.showPage(page) : undefined));
  }

  /** Brings the notebook on show up to date with what other tabs have saved. */
  async catchUp(): Promise<void> {
    const { autosaved } = this;
    if (!autosaved || !(await this.ready)) return;
    const { text } = autosaved.notebook;
    await autosaved.refresh();
    await autosaved.notebook.dropDeletedRuns();
    if (text !== autosaved.notebook.text && !autosaved.unsaved) await autosaved.notebook.show();
  }

  /** Lets the console see the session of the notebook on show. */
  async showSession(): Promise<void> {
    const session = this.autosaved?.notebook.session;
    if (!(await this.ready)) return;
    const engine = await this.workspace.engine;
    await this.workspace.guard(sessionsOf(engine).show(session?.id));
  }

  /** Turns to a page with the data panel, where an import shows its preview, its progress and its end. */
  showData(): void {
    this.presenting = false;
    if (this.autosaved && !this.route.view && !lessonIn(this.autosaved.notebook.name)) return;
    location.hash = notebookLink(HOME);
    this.go(location.hash);
  }

  allow(notebook: OpenNotebook): void {
    notebook.trusted = true;
    void notebook.runAll();
  }

  async create(draft: Draft): Promise<void> {
    location.hash = notebookLink(await this.library.create(draft));
  }

  /** For a notebook that the site itself has written. */
  async createAndRun(text: string): Promise<void> {
    this.toRun = await this.library.create({ text, trusted: true });
    location.hash = notebookLink(this.toRun);
  }

  /** Opens a notebook that someone sent, or the copy that was made of it before. */
  async adopt(text: string): Promise<void> {
    location.hash = notebookLink(await this.library.adopt(text));
  }

  /** Whether it was deleted, which it is not if another tab has changed it since its text was `seen`. */
  async remove(name: string, seen: string): Promise<boolean> {
    if ((await this.library.save(name, seen, undefined)).kind === 'conflict') return false;
    this.notebooks[name]?.close();
    delete this.notebooks[name];
    await removeResults(this.workspace.engine, name, seen);
    return true;
  }

  /** An article stays one for a link to one of its cells. */
  private follow(hash: string): Route {
    const route = parseRoute(SITE_TITLE !== undefined && /^#?\/?$/.test(hash) ? CONTENTS_LINK : hash);
    const inSame = route.kind === 'notebook' && route.cell && route.name === this.autosaved?.notebook.name;
    if (route.view || !inSame || this.route.view !== 'read') return route;
    history.replaceState(null, '', notebookLink(route.name, route.cell, 'read'));
    return { ...route, view: 'read' };
  }

  private showPage(page: Page): void {
    if (this.autosaved) {
      this.notices.set(this.autosaved, this.loader.notice);
      this.loader.notice = undefined;
    }
    this.page = page;
    if (this.autosaved) this.loader.notice ??= this.notices.get(this.autosaved);
    this.refreshing = this.refresh();
  }

  private async refresh(): Promise<void> {
    const { autosaved } = this;
    if (!autosaved || !(await this.ready)) return;
    await autosaved.refresh();
    autosaved.notebook.soleCell = this.embeddedCell;
    if (autosaved === this.autosaved) await autosaved.notebook.show();
    if (autosaved.notebook.name !== this.toRun) return;
    this.toRun = undefined;
    this.allow(autosaved.notebook);
  }

  /** A shipped notebook shows before the engine has started, and its edits follow. */
  private openIfBundled(name: string): AutosavedNotebook | undefined {
    return this.openShipped(name, SHIPPED.find((shipped) => shipped.name === name)?.text);
  }

  private openShipped(name: string, text: string | undefined): AutosavedNotebook | undefined {
    if (this.notebooks[name] || text === undefined) return this.notebooks[name];
    const shipped = normalise(text);
    const options = { shipped, ownData: lessonIn(name) !== undefined };
    return this.keep(new OpenNotebook(name, shipped, this.workspace, this.loader, options), { shipped });
  }

  private async fetch(route: Extract<Route, { kind: 'notebook' | 'shared' }>): Promise<Page> {
    try {
      const name =
        route.kind === 'shared'
          ? await this.library.adopt(normalise(await decodeLink(route.payload)))
          : route.name;
      const [lesson, ofSite] = [lessonIn(name), siteNotebookIn(name)];
      const shipped = lesson ? (await loadCourse()).find(lesson)?.text : ofSite && (await siteText(ofSite));
      const autosaved =
        lesson || ofSite
          ? this.openShipped(name, shipped)
          : await this.ready.then(() => this.openSaved(name));
      return autosaved ? { kind: 'notebook', autosaved } : { kind: isOwnName(name) ? 'missing' : 'other' };
    } catch (error) {
      return { kind: 'failed', message: toProblem(error).message };
    }
  }

  private async openSaved(name: string): Promise<AutosavedNotebook | undefined> {
    const saved = await this.library.read(name);
    if (this.notebooks[name] || !saved) return this.notebooks[name];
    const { text, trusted } = saved;
    return this.keep(new OpenNotebook(name, text, this.workspace, this.loader, { trusted }), { saved });
  }

  private keep(
    notebook: OpenNotebook,
    origin: ConstructorParameters<typeof AutosavedNotebook>[2],
  ): AutosavedNotebook {
    const autosaved: AutosavedNotebook = new AutosavedNotebook(
      notebook,
      this.library,
      origin,
      (formerName) => {
        const { name } = notebook;
        delete this.notebooks[formerName];
        this.notebooks[name] = autosaved;
        if (autosaved !== this.autosaved) return;
        history.pushState(null, '', notebookLink(name, undefined, this.route.view));
        this.route = { ...this.route, kind: 'notebook', name, inPlace: true };
      },
    );
    return (this.notebooks[notebook.name] = autosaved);
  }
}
