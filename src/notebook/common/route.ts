// Page links live in the hash, so that they work on any static host:
//   (none)                        the overview
//   #CELL                         a cell of the session notebook
//   #/notebooks/NAME[/CELL]       a shipped notebook, or one of the user's
//   #/notebooks                   the list of notebooks
//   #/learn[/NAME[/CELL]]         the course's contents, or a lesson
//   #/shared/VERSION/TEXT[/CELL]  a notebook that the link itself carries
//   #/tasks[/ID]                  the history of analysis runs, or one run
//   #/logs[/ID[/ID]]              Spark's event logs, or one, or two side by side
//   #/site[/NAME[/CELL]]          the contents of a trainer's own site, or one of its notebooks
// `#/read` or `#/embed` before a notebook's link shows it as an article, or for an iframe.

export const HOME = 'overview';
const SESSIONS = 'sessions';
export const LIBRARY_LINK = '#/notebooks';

export const COURSE_LINK = '#/learn';
export const CONTENTS_LINK = '#/site';
const LESSON = 'lesson-';
const OF_SITE = 'site-';

export type View = 'read' | 'embed';

export type Route = Page & { readonly view?: View };

type Page =
  /** With `inPlace`, the notebook on show has only taken another name. */
  | { readonly kind: 'notebook'; readonly name: string; readonly cell?: string; readonly inPlace?: true }
  | { readonly kind: 'library' }
  | { readonly kind: 'course' }
  | { readonly kind: 'contents' }
  | { readonly kind: 'shared'; readonly payload: string; readonly cell?: string }
  | { readonly kind: 'runs'; readonly taskId?: number }
  | { readonly kind: 'logs'; readonly ids: readonly string[] }
  | { readonly kind: 'unknown' };

export function parseRoute(hash: string): Route {
  const [, view, path] = /^#?(?:\/(read|embed)(?=\/))?([^]*?)\/?$/.exec(hash) ?? [];
  return { ...parsePage(path), ...(view && { view: view as View }) };
}

function parsePage(path: string): Page {
  if (path === '') return { kind: 'notebook', name: HOME };
  if (!path.startsWith('/')) return { kind: 'notebook', name: SESSIONS, cell: path };
  if (path === '/notebooks') return { kind: 'library' };
  if (path === '/learn') return { kind: 'course' };
  const lesson = /^\/learn\/([^/]+)(?:\/([^/]+))?$/.exec(path);
  if (lesson) return { kind: 'notebook', name: lessonNotebook(lesson[1]), cell: lesson[2] };
  if (path === '/site') return { kind: 'contents' };
  const ofSite = /^\/site\/([^/]+)(?:\/([^/]+))?$/.exec(path);
  if (ofSite) return { kind: 'notebook', name: OF_SITE + ofSite[1], cell: ofSite[2] };
  const shared = /^\/shared(?:\/([^/]*\/?[^/]*)(?:\/(.*))?)?$/.exec(path);
  if (shared) return { kind: 'shared', payload: shared[1] ?? '', ...(shared[2] && { cell: shared[2] }) };
  const notebook = /^\/notebooks\/([^/]+)(?:\/([^/]+))?$/.exec(path);
  if (notebook) return { kind: 'notebook', name: notebook[1], cell: notebook[2] };
  const runs = /^\/tasks(?:\/(\d+))?$/.exec(path);
  if (runs) return { kind: 'runs', taskId: runs[1] ? Number(runs[1]) : undefined };
  if (/^\/logs(\/[\w-]+){0,2}$/.test(path)) return { kind: 'logs', ids: path.split('/').slice(2) };
  return { kind: 'unknown' };
}

export function notebookLink(name: string, cell?: string, view?: View): string {
  if (name === SESSIONS && cell && !view) return `#${cell}`;
  const [lesson, ofSite] = [lessonIn(name), siteNotebookIn(name)];
  const page = lesson
    ? `${COURSE_LINK}/${lesson}`
    : ofSite
      ? `${CONTENTS_LINK}/${ofSite}`
      : `${LIBRARY_LINK}/${name}`;
  return linkIn(page, cell, view);
}

function linkIn(page: string, cell?: string, view?: View): string {
  return `${view ? page.replace('#', `#/${view}`) : page}${cell ? `/${cell}` : ''}`;
}

/** The name of its file, if the notebook is one that a trainer built into the site. */
export function siteNotebookIn(notebook: string): string | undefined {
  return notebook.startsWith(OF_SITE) ? notebook.slice(OF_SITE.length) : undefined;
}

/** The name under which a lesson's edits and results are stored. */
export function lessonNotebook(lesson: string): string {
  return LESSON + lesson;
}

export function lessonIn(notebook: string): string | undefined {
  return notebook.startsWith(LESSON) ? notebook.slice(LESSON.length) : undefined;
}

export function analysisRunLink(taskId?: number): string {
  return taskId === undefined ? '#/tasks' : `#/tasks/${taskId}`;
}

export function eventLogLink(...ids: string[]): string {
  return ['#/logs', ...ids].join('/');
}

export function sharedLink(payload: string, cell?: string, view?: View): string {
  return linkIn(`#/shared/${payload}`, cell, view);
}
