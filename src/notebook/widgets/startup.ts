// During startup, the engine needs the cores more than an editor that nobody sees yet.
const LONGEST_STARTUP_MS = 5000;

let started: Promise<unknown> = Promise.resolve();

/** Startup ends with the first results, or as soon as the user does anything. */
export function beginStartup(firstResults: Promise<unknown>): void {
  started = new Promise((end) => {
    firstResults.then(end, end);
    setTimeout(end, LONGEST_STARTUP_MS);
    for (const type of ['keydown', 'click']) addEventListener(type, end, { once: true, capture: true });
  });
}

/** Settles once the element is on screen, or startup has ended. */
export async function visibleOrStarted(element: Element): Promise<void> {
  let observer: IntersectionObserver | undefined;
  const seen = new Promise<void>((resolve) => {
    observer = new IntersectionObserver(
      (entries) => entries.some((each) => each.isIntersecting) && resolve(),
    );
    observer.observe(element);
  });
  await Promise.race([seen, started]);
  observer?.disconnect();
}
