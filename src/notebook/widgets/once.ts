// The guard against acting twice. Disabling a button is not enough: a quick action ends between the two clicks of a
// double click, and the second then lands on the same button, or on whatever has taken its place.

let acted = false;
let repeating = false;

/** `detail` is the system's count of the clicks in a row, whichever elements they hit. */
function screen(event: MouseEvent): void {
  if (event.detail === 1) acted = false;
  repeating = acted && event.detail > 1;
  if (!repeating) return;
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** If the current click turns out to be the first of several, nothing on the page gets the others. */
export function ignoreRepeatedClicks(): void {
  acted = true;
  // Adding a listener again has no effect.
  for (const type of ['mousedown', 'click', 'dblclick'] as const) addEventListener(type, screen, true);
  addEventListener('keydown', () => (repeating = false), { capture: true, once: true });
}

/** Whether the latest press was an ignored one, for what the browser does in spite of `preventDefault`. */
export function isRepeatedClick(): boolean {
  return repeating;
}

/**
 * Makes the handler of a button or a form whose action must not be doubled. It ignores calls until the action has
 * settled, and the rest of a double click. A form's own submission is always prevented.
 */
export function once<Args extends unknown[]>(
  action: (...args: Args) => unknown,
): (...args: Args) => Promise<void> {
  let pending = false;
  return async (...args) => {
    if (args[0] instanceof SubmitEvent) args[0].preventDefault();
    ignoreRepeatedClicks();
    if (pending) return;
    pending = true;
    try {
      await action(...args);
    } finally {
      pending = false;
    }
  };
}
