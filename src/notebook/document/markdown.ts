import DOMPurify from 'dompurify';
import { marked } from 'marked';
import { t } from '#messages';
import { notebookLink } from '../common/route';
import { isStoredImage } from './images';

// Nothing else that fetches is allowed, and an image only with its bytes, so prose cannot contact another host.
const ALLOWED_TAGS = (
  'h1 h2 h3 h4 h5 h6 p a em strong del code pre kbd sub sup br hr blockquote ul ol li ' +
  'table thead tbody tr th td details summary img'
).split(' ');

export function renderLine(source: string): DocumentFragment {
  return sanitized(marked.parseInline(source, { async: false }));
}

/** A link to `#CELL` leads to that cell of the named notebook. */
export function renderMarkdown(source: string, notebook?: string): DocumentFragment {
  const fragment = sanitized(marked.parse(source, { async: false }));
  for (const link of fragment.querySelectorAll('a')) {
    const cell = /^#([a-z][a-z0-9-]*)$/.exec(link.getAttribute('href') ?? '')?.[1];
    if (cell && notebook) link.href = notebookLink(notebook, cell);
  }
  return fragment;
}

function sanitized(html: string): DocumentFragment {
  const ALLOWED_ATTR = ['href', 'title', 'align', 'start', 'src', 'alt', 'width'];
  // Until it is put on the page, the fragment belongs to a document that loads nothing.
  const fragment =
    DOMPurify.sanitize(html, { ALLOWED_TAGS, ALLOWED_ATTR, RETURN_DOM_FRAGMENT: true }) ??
    new DocumentFragment();
  for (const image of fragment.querySelectorAll('img')) {
    if (isStoredImage(image.getAttribute('src') ?? '')) continue;
    const note = image.ownerDocument.createElement('em');
    note.append(
      t('[{image}: not shown, since it is not stored with the notebook]', {
        image: image.alt || t('An image'),
      }),
    );
    image.replaceWith(note);
  }
  return fragment;
}
