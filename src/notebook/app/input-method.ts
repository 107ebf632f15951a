/** The key code of every key that an input method takes. */
const TAKEN_BY_IME = 229;

/**
 * Keeps the keys with which an input method composes text from every shortcut, editor, form and dialog.
 * Safari ends the composition before it reports the last of them, which then has only the key code to show for it.
 */
export function leaveKeysToInputMethod(): void {
  addEventListener(
    'keydown',
    (event) => {
      if (!event.isComposing && event.keyCode !== TAKEN_BY_IME) return;
      event.stopImmediatePropagation();
      // The browser itself would close a dialog, or submit a form.
      const submits = event.key === 'Enter' && event.target instanceof HTMLInputElement;
      if (submits || event.key === 'Escape') event.preventDefault();
    },
    { capture: true },
  );
}
