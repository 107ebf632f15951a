// Inside the worker that runs a Python program.
import { startInterpreter, type Distribution } from './interpreter';
import { SLOT, type FromPython, type PythonEnding, type ToPython } from './python-protocol';

interface Shell {
  start(exchange: (message: string) => string): void;
  run(task: string): string;
}

/** Gives the listener for the host's messages. */
export function servePython(
  distributionOf: (files: unknown) => Distribution,
  post: (message: FromPython) => void,
): (message: ToPython) => void {
  let shell: Promise<Shell>;
  let room = 0;

  function printer(stream: 'stdout' | 'stderr'): { write(bytes: Uint8Array): number; isatty: boolean } {
    const decoder = new TextDecoder();
    function write(bytes: Uint8Array): number {
      if (room <= 0) return bytes.length;
      const text = decoder.decode(bytes, { stream: true });
      post({
        kind: 'print',
        stream,
        text: text.length < room ? text : `${text.slice(0, room)}\n(Further output is not shown.)`,
      });
      room -= text.length;
      return bytes.length;
    }
    return { write, isatty: false };
  }

  async function start({ files, slots, piece }: ToPython & { kind: 'start' }): Promise<Shell> {
    function exchange(message: string): string {
      const decoder = new TextDecoder();
      let answer = '';
      for (let request: FromPython = { kind: 'call', message }; ; request = { kind: 'next-piece' }) {
        Atomics.store(slots, SLOT.ready, 0);
        post(request);
        while (Atomics.load(slots, SLOT.ready) === 0) Atomics.wait(slots, SLOT.ready, 0);
        // The copy is for browsers, which do not decode shared memory.
        answer += decoder.decode(piece.slice(0, slots[SLOT.length]), { stream: true });
        if (!slots[SLOT.more]) return answer;
      }
    }
    const pyodide = await startInterpreter(distributionOf(files));
    pyodide.setStdout(printer('stdout'));
    pyodide.setStderr(printer('stderr'));
    const started = pyodide.pyimport('pyspark._shell') as Shell;
    started.start(exchange);
    pyodide.setInterruptBuffer(slots.subarray(SLOT.interrupt));
    post({ kind: 'started' });
    return started;
  }

  async function run({ task, printLimit }: ToPython & { kind: 'run' }): Promise<void> {
    try {
      const started = await shell;
      room = printLimit;
      post({ kind: 'ended', ending: JSON.parse(started.run(JSON.stringify(task))) as PythonEnding });
    } catch (error) {
      // Stop both cancels an action and signals, so a second interrupt may come while the shell handles the first.
      if ((error as { type?: string } | null)?.type === 'KeyboardInterrupt')
        return post({ kind: 'ended', ending: { stopped: true } });
      post({ kind: 'failed', message: error instanceof Error ? error.message : String(error) });
    }
  }

  return (message) => void (message.kind === 'start' ? (shell = start(message)) : run(message));
}
