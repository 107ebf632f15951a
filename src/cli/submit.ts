import { readFile } from 'node:fs/promises';
import { openRddLink } from '../host/facade/rdd-contexts';
import { NODE_PYTHON } from '../host/python/node-python-host';
import { PythonProgram } from '../host/python/python-program';
import type { Pair } from './arguments';
import { withCluster, type ClusterOptions } from './cluster';
import { importOrAsk } from './corrections';
import { attempt } from './failure';
import { inputFiles } from './files';
import { showProgress, warn } from './terminal/output';

interface SubmitOptions extends ClusterOptions {
  readonly table?: readonly Pair[];
}

export async function submit(
  path: string,
  scriptArguments: readonly string[],
  options: SubmitOptions,
): Promise<void> {
  const source = new TextDecoder().decode(await attempt(`read ${path}`, () => readFile(path)));
  const files = await inputFiles(options.table ?? []);
  await withCluster(options, async (shufflebook) => {
    if (files.length > 0) (await importOrAsk(shufflebook, files)).warnings.forEach(warn);
    const program = new PythonProgram(NODE_PYTHON);
    try {
      const { status = 0 } = await program.run(
        { source, path, arguments: scriptArguments },
        {
          link: await openRddLink(shufflebook, {}),
          print(text, stream) {
            showProgress('');
            process[stream].write(text);
          },
        },
      );
      process.exitCode = status;
    } finally {
      program.close();
    }
  });
}
