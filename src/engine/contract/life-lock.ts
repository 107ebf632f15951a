// A browser tells nobody when a worker ends by itself, and a busy worker is as silent as a dead one. A Web Lock
// tells them apart: it is held for exactly as long as its worker exists. In Node the thread's exit event does.

function locks(): LockManager | undefined {
  return (globalThis.navigator as Partial<Navigator> | undefined)?.locks;
}

/** Takes a lock for the rest of this worker's life and gives its name, where there are Web Locks. */
export function holdLifeLock(): Promise<string | undefined> {
  const name = `shufflebook-executor-${Math.random().toString(36).slice(2)}`;
  return new Promise((resolve) => {
    const held = locks()?.request(name, () => {
      resolve(name);
      return new Promise(() => undefined);
    });
    if (held) held.catch(() => resolve(undefined));
    else resolve(undefined);
  });
}

export function whenLifeLockFreed(name: string | undefined, gone: () => void): void {
  if (name !== undefined) void locks()?.request(name, gone);
}
