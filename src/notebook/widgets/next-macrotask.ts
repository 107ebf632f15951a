let last: Promise<void> = Promise.resolve();

/**
 * Resolves in a new macrotask, in the order of the calls. Charts and editors that appear together are built one per
 * macrotask, so the page handles input in between. It uses a MessageChannel, since hidden tabs throttle timers.
 */
export function nextMacrotask(): Promise<void> {
  return (last = last.then(
    () =>
      new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => {
          port1.close();
          resolve();
        };
        port2.postMessage(undefined);
      }),
  ));
}
