// The site's sections, and the pages of the one that has several.
import { t } from '#messages';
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
  ...(SITE_TITLE !== undefined && { contents: { label: t('Contents'), href: CONTENTS_LINK } }),
  learn: { label: t('Learn'), href: COURSE_LINK },
  analyse: { label: t('Analyse'), href: notebookLink(HOME) },
  notebooks: { label: t('Notebooks'), href: LIBRARY_LINK },
  logs: { label: t('Spark logs'), href: eventLogLink() },
};

export interface PageLink {
  readonly label: string;
  readonly href: string;
  readonly current: boolean;
}

export function sectionOf(route: Route): keyof typeof SECTIONS | undefined {
  switch (route.kind) {
    case 'notebook':
      if (siteNotebookIn(route.name)) return 'contents';
      return lessonIn(route.name) ? 'learn' : isOwnName(route.name) ? 'notebooks' : 'analyse';
    case 'contents':
      return 'contents';
    case 'course':
      return 'learn';
    case 'runs':
      return 'analyse';
    case 'library':
    case 'shared':
      return 'notebooks';
    case 'logs':
      return 'logs';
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
    { label: t('Tasks'), href: analysisRunLink(), current: route.kind === 'runs' },
  ];
}
