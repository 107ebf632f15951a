// Turns drawn components into a document that needs no script.
const LEFT_OUT =
  '.editing, .action, details, dialog, progress, [hidden], [aria-label=tip], .pager button, button.quiet';

function stillText(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** Takes the controls out, and leaves what they had chosen as text. */
export function removeControls(drawn: Element): void {
  for (const control of drawn.querySelectorAll(LEFT_OUT)) control.remove();
  for (const select of drawn.querySelectorAll('select'))
    select.replaceWith(stillText('b', select.selectedOptions[0]?.text ?? ''));
  for (const button of drawn.querySelectorAll('.inline-field button')) {
    button.replaceWith(button.matches('[aria-pressed=true]') ? stillText('b', button.textContent) : '');
  }
  for (const button of drawn.querySelectorAll('button')) {
    if (button.textContent.trim()) button.setAttribute('inert', '');
    else button.remove();
  }
  for (const link of drawn.querySelectorAll('a[href^="#/"]')) link.removeAttribute('href');
}

export function pageStyles(): string {
  const own = [...document.querySelectorAll('style, link[rel=stylesheet]')].map((element) => {
    if (!(element instanceof HTMLLinkElement)) return element.closest('svg') ? '' : element.textContent;
    const rules = element.href.startsWith(`${location.origin}/`) ? element.sheet?.cssRules : undefined;
    return [...(rules ?? [])].map((rule) => rule.cssText).join('\n');
  });
  return own.join('\n').replaceAll('</', '<\\/');
}
