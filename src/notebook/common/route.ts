// Page links live in the hash, so that they work on any static host:
//   (none)                        the overview
//   #CELL                         a cell of the session notebook
//   #/notebooks/NAME[/CELL]       a shipped notebook, or one of the user's
//   #/notebooks                   the list of notebooks
//   #/learn[/NAME[/CELL]]         the course's contents, or a lesson
//   #/shared/VERSION/TEXT         a notebook that the link itself carries
//   #/tasks[/ID]                  the history of analysis runs, or one run

export const HOME = 'overview';
const SESSIONS = 'sessions';
export const LIBRARY_LINK = '#/notebooks';

export const COURSE_LINK = '#/learn';
const LESSON = 'lesson-';

export type Route =
  /** With `inPlace`, the notebook on show has only taken another name. */
  | { readonly kind: 'notebook'; readonly name: string; readonly cell?: string; readonly inPlace?: true }
  | { readonly kind: 'library' }
  | { readonly kind: 'course' }
  | { readonly kind: 'shared'; readonly payload: string }
  | { readonly kind: 'runs'; readonly taskId?: number }
  | { readonly kind: 'unknown' };

export function parseRoute(hash: string): Route {
  const path = hash.replace(/^#|\/$/g, '');
  if (path === '') return { kind: 'notebook', name: HOME };
  if (!path.startsWith('/')) return { kind: 'notebook', name: SESSIONS, cell: path };
  if (path === '/notebooks') return { kind: 'library' };
  if (path === '/learn') return { kind: 'course' };
  const lesson = /^\/learn\/([^/]+)(?:\/([^/]+))?$/.exec(path);
  if (lesson) return { kind: 'notebook', name: lessonNotebook(lesson[1]), cell: lesson[2] };
  const shared = /^\/shared(?:\/(.*))?$/.exec(path);
  if (shared) return { kind: 'shared', payload: shared[1] ?? '' };
  const notebook = /^\/notebooks\/([^/]+)(?:\/([^/]+))?$/.exec(path);
  if (notebook) return { kind: 'notebook', name: notebook[1], cell: notebook[2] };
  const runs = /^\/tasks(?:\/(\d+))?$/.exec(path);
  if (runs) return { kind: 'runs', taskId: runs[1] ? Number(runs[1]) : undefined };
  return { kind: 'unknown' };
}

export function notebookLink(name: string, cell?: string): string {
  if (name === SESSIONS && cell) return `#${cell}`;
  const lesson = lessonIn(name);
  return `${lesson ? `${COURSE_LINK}/${lesson}` : `${LIBRARY_LINK}/${name}`}${cell ? `/${cell}` : ''}`;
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

export function sharedLink(payload: string): string {
  return `#/shared/${payload}`;
}
