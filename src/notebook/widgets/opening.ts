// While the page opens, the engine needs the cores more than an editor that nobody sees yet.
const LONGEST_OPENING_MS = 5000;

let opened: Promise<unknown> = Promise.resolve();

/** The opening ends with the first results, or as soon as the user does anything. */
export function beginOpening(firstResults: Promise<unknown>): void {
  opened = new Promise((end) => {
    firstResults.then(end, end);
    setTimeout(end, LONGEST_OPENING_MS);
    for (const type of ['keydown', 'click']) addEventListener(type, end, { once: true, capture: true });
  });
}

/** Settles once the element is on screen, or the opening has ended. */
export async function seenOrOpened(element: Element): Promise<void> {
  let observer: IntersectionObserver | undefined;
  const seen = new Promise<void>((resolve) => {
    observer = new IntersectionObserver(
      (entries) => entries.some((each) => each.isIntersecting) && resolve(),
    );
    observer.observe(element);
  });
  await Promise.race([seen, opened]);
  observer?.disconnect();
}
