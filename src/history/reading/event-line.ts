// A line as its event. Nearly all lines are the start or the successful end of a task, and matching those as Spark
// writes them takes a fraction of the time of JSON.parse. A line in any other form is parsed.
import { fieldsOf, type Fields } from './fields';

const TASK_END = '{"Event":"SparkListenerTaskEnd"';
const ACCUMULABLES = '"Accumulables":[';

/** `#` is a number that is taken, `$` a text that is taken, and `_` a number that is not. */
function pattern(template: string): RegExp {
  const source = template.replaceAll('#', '(\\d+)').replaceAll('_', '\\d+').replaceAll('$', '"([\\w.:-]*)"');
  return new RegExp(source.replace(/\n\s*/g, ''), 'y');
}

const HEAD = pattern(String.raw`\{"Event":$,"Stage ID":#,"Stage Attempt ID":#,
  (?:"Task Type":"\w+","Task End Reason":\{"Reason":"(Success)"\},)?
  "Task Info":\{"Task ID":#,"Index":#,"Attempt":#,(?:"Partition ID":#,)?"Launch Time":#,"Executor ID":$,"Host":$,
  "Locality":$,"Speculative":false,"Getting Result Time":#,"Finish Time":#,"Failed":false,"Killed":false,"Accumulables":\[`);
const METRICS = pattern(String.raw`\]\},(?:"Task Executor Metrics":\{"JVMHeapMemory":#[^{}]*\},)?
  "Task Metrics":\{"Executor Deserialize Time":#,"Executor Deserialize CPU Time":_,"Executor Run Time":#,"Executor CPU Time":#,
  (?:"Peak Execution Memory":#,)?(?:"Peak On Heap Execution Memory":_,"Peak Off Heap Execution Memory":_,)?
  "Result Size":_,"JVM GC Time":#,"Result Serialization Time":#,"Memory Bytes Spilled":#,"Disk Bytes Spilled":#,
  "Shuffle Read Metrics":\{"Remote Blocks Fetched":_,"Local Blocks Fetched":_,"Fetch Wait Time":#,"Remote Bytes Read":#,
  "Remote Bytes Read To Disk":_,"Local Bytes Read":#,"Total Records Read":#
  (?:,"Remote Requests Duration":_,"Push Based Shuffle":\{[^{}]*\})?\},
  "Shuffle Write Metrics":\{"Shuffle Bytes Written":#,"Shuffle Write Time":_,"Shuffle Records Written":#\},
  "Input Metrics":\{"Bytes Read":#,"Records Read":#\},"Output Metrics":\{"Bytes Written":#,"Records Written":#\},
  "Updated Blocks":\[\]\}\}`);

function matchAt(expression: RegExp, line: string, at: number): RegExpExecArray | null {
  expression.lastIndex = at;
  return expression.exec(line);
}

function metricsOf(match: RegExpExecArray): Fields {
  let group = 1;
  const next = (): number => Number(match[++group]);
  return {
    'Executor Deserialize Time': next(),
    'Executor Run Time': next(),
    'Executor CPU Time': next(),
    'Peak Execution Memory': next(),
    'JVM GC Time': next(),
    'Result Serialization Time': next(),
    'Memory Bytes Spilled': next(),
    'Disk Bytes Spilled': next(),
    'Shuffle Read Metrics': {
      'Fetch Wait Time': next(),
      'Remote Bytes Read': next(),
      'Local Bytes Read': next(),
      'Total Records Read': next(),
    },
    'Shuffle Write Metrics': { 'Shuffle Bytes Written': next(), 'Shuffle Records Written': next() },
    'Input Metrics': { 'Bytes Read': next(), 'Records Read': next() },
    'Output Metrics': { 'Bytes Written': next(), 'Records Written': next() },
  };
}

/** Has only the fields that are read. */
export function matchedTask(line: string): Fields | undefined {
  const head = matchAt(HEAD, line, 0);
  if (!head) return undefined;
  const [
    whole,
    Event,
    stage,
    stageAttempt,
    Reason,
    task,
    index,
    attempt,
    partition,
    launch,
    executor,
    Host,
    Locality,
    result,
    finish,
  ] = head;
  const metrics = Reason ? matchAt(METRICS, line, line.indexOf(']},"Task ', whole.length)) : null;
  if (metrics ? METRICS.lastIndex !== line.length : line.slice(whole.length) !== ']}}') return undefined;
  return {
    Event,
    'Stage ID': Number(stage),
    'Stage Attempt ID': Number(stageAttempt),
    'Task End Reason': { Reason },
    'Task Info': {
      'Task ID': Number(task),
      Index: Number(index),
      Attempt: Number(attempt),
      'Partition ID': Number(partition),
      'Launch Time': Number(launch),
      'Executor ID': executor,
      Host,
      Locality,
      'Getting Result Time': Number(result),
      'Finish Time': Number(finish),
    },
    'Task Executor Metrics': metrics && { JVMHeapMemory: Number(metrics[1]) },
    'Task Metrics': metrics && metricsOf(metrics),
  };
}

/** A task's accumulators repeat its metrics and its stage's totals, and are most of its line. */
function withoutAccumulables(line: string): string {
  const start = line.startsWith(TASK_END) ? line.indexOf(ACCUMULABLES) : -1;
  const end = start < 0 ? -1 : line.indexOf(']},"Task ', start);
  return end < 0 ? line : line.slice(0, start + ACCUMULABLES.length) + line.slice(end);
}

export function eventIn(line: string): Fields | undefined {
  try {
    const event = matchedTask(line) ?? fieldsOf(JSON.parse(withoutAccumulables(line)));
    return typeof event.Event === 'string' ? event : undefined;
  } catch {
    return undefined;
  }
}
