// Spark's PythonRDD: a partition goes through a Python function, which gives its results a chunk at a time.
import { python } from '../../core/python';
import { reason } from '../../core/reason';
import { messageOf, RetryableError } from '../../contract/failures';
import type { Closure } from '../../contract/rdd/program';
import { collect, inChunks, type Chunks } from './chunks';
import type { TaskScope } from './task-scope';

export async function* pythonStep(f: Closure, input: Chunks, partition: number, scope: TaskScope): Chunks {
  // Python asks for its input without waiting, so that has to be at hand.
  const chunks = inChunks(await collect(input));
  const pull = (): string | undefined => JSON.stringify(chunks.next().value);
  const broadcast = (id: number): unknown => scope.broadcasts.get(id);
  scope.closureBytes += f.source.length;
  const stream = call('open_stream', f.source, partition, pull, broadcast);
  for (let text; (text = call('read_stream', stream));) yield JSON.parse(text) as unknown[];
}

function call(name: string, ...args: unknown[]): string | undefined {
  try {
    return python(name, ...args);
  } catch (error) {
    throw new RetryableError(reason('PYTHON_EXCEPTION', '{traceback}', { traceback: messageOf(error) }));
  }
}
