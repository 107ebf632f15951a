/** The HTML that shows a link in an iframe. A host page that is isolated passes its shared memory on. */
export function embedSnippet(address: string, title: string, height: number): string {
  const frame = document.createElement('iframe');
  const attributes = {
    src: address,
    title,
    width: '100%',
    height,
    style: 'border: 0',
    loading: 'lazy',
    allow: 'cross-origin-isolated',
  };
  for (const [name, value] of Object.entries(attributes)) frame.setAttribute(name, String(value));
  return frame.outerHTML;
}
