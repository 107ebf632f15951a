// The site's sections, and the pages of the one that has several.
import {
  analysisRunLink,
  CONTENTS_LINK,
  COURSE_LINK,
  eventLogLink,
  HOME,
  lessonIn,
  LIBRARY_LINK,
  notebookLink,
  siteNotebookIn,
  type Route,
} from '../common/route';
import { isOwnName } from '../features/library/library';
import { SITE_TITLE } from './own-site';
import { SHIPPED } from './shipped-notebooks';

export const SECTIONS = {
  ...(SITE_TITLE !== undefined && { Contents: CONTENTS_LINK }),
  Learn: COURSE_LINK,
  Analyse: notebookLink(HOME),
  Notebooks: LIBRARY_LINK,
  'Spark logs': eventLogLink(),
};

export interface PageLink {
  readonly label: string;
  readonly href: string;
  readonly current: boolean;
}

export function sectionOf(route: Route): keyof typeof SECTIONS | undefined {
  switch (route.kind) {
    case 'notebook':
      if (siteNotebookIn(route.name)) return 'Contents';
      return lessonIn(route.name) ? 'Learn' : isOwnName(route.name) ? 'Notebooks' : 'Analyse';
    case 'contents':
      return 'Contents';
    case 'course':
      return 'Learn';
    case 'runs':
      return 'Analyse';
    case 'library':
    case 'shared':
      return 'Notebooks';
    case 'logs':
      return 'Spark logs';
    case 'unknown':
      return undefined;
  }
}

export function analysisPages(route: Route): PageLink[] {
  return [
    ...SHIPPED.map(({ name, label }) => ({
      label,
      href: notebookLink(name),
      current: route.kind === 'notebook' && route.name === name,
    })),
    { label: 'Tasks', href: analysisRunLink(), current: route.kind === 'runs' },
  ];
}
