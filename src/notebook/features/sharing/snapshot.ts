const LEFT_OUT =
  '.editing, .side, .code, .sql, .controls, .action, details:not(.filters, :has(> :not(summary))), ' +
  'dialog, progress, script, [hidden], [aria-label=tip], input[type=range], ' +
  'button:is(.quiet, .primary, :disabled):not(td *, th *, li *, [aria-pressed])';
const LIVE = 'input, select, textarea, canvas';

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** What a control or a canvas shows is not in its markup. */
function still(live: Element): HTMLElement {
  if (live instanceof HTMLCanvasElement) {
    const image = Object.assign(new Image(live.clientWidth, live.clientHeight), { src: live.toDataURL() });
    image.alt = live.ariaLabel ?? '';
    return image;
  }
  if (live instanceof HTMLSelectElement) return element('b', '', live.selectedOptions[0]?.text ?? '');
  const { type, checked, value, placeholder } = live as HTMLInputElement;
  return element(
    'b',
    '',
    type === 'checkbox' || type === 'radio' ? (checked ? '☑' : '☐') : value || placeholder || '–',
  );
}

/** A copy of what a cell shows, without its controls. */
export function snapshot(section: Element): Node[] {
  const copy = section.cloneNode(true) as Element;
  const originals = section.querySelectorAll(LIVE);
  copy.querySelectorAll(LIVE).forEach((live, i) => {
    if (!live.matches(LEFT_OUT)) live.replaceWith(still(originals[i]));
  });
  for (const control of copy.querySelectorAll(LEFT_OUT)) control.remove();
  for (const button of copy.querySelectorAll('button')) button.inert = true;
  return [...copy.childNodes];
}

export function pageStyles(): string {
  const own = [...document.styleSheets].filter(({ href }) => !href || href.startsWith(`${location.origin}/`));
  const rules = own.flatMap((sheet) => [...sheet.cssRules].map((rule) => rule.cssText));
  return rules.join('\n').replaceAll('</', '<\\/');
}
