// The order of the folders inside each folder of src/, lowest first. A folder may import only those before it, so
// neither of `a | b` imports the other, and each of `a & b` may.
// `.` is the files that lie directly in the folder, and `*` any folder not named.
export const LAYERS = {
  src: 'engine < ingest < history | modules < export < compare < host | service-worker < . < cli | notebook',
  'src/cli': 'terminal < kafka < .',
  'src/engine':
    'core < batch < functions < contract < storage < sql < planner < executor | driver < diagnosis < rewrite < platform | .',
  'src/engine/batch': '. < hashing',
  'src/engine/contract': 'rdd < . < plan',
  'src/engine/core': '. < time < settings | values',
  'src/engine/driver': 'events < scheduler < execution < rdd < client < gateway < session < streaming',
  // As in Spark, an RDD and a DataFrame each turn into the other.
  'src/engine/driver/client': '. < rdd & dataframe',
  'src/engine/driver/session': 'state < commands < frames < .',
  'src/engine/executor': 'columnar | duckdb | rdd < memory < shuffle < .',
  'src/engine/executor/columnar': 'loops < .',
  'src/engine/functions': 'kernels < columnar < binding < aggregate | scalar < .',
  'src/engine/planner': '. < statistics < optimizer < physical < adaptive | columnar < stages < explain',
  'src/engine/sql': 'parser < plan < analyser',
  'src/export': '. < mysql < spark',
  'src/export/spark': 'python < .',
  'src/history': 'contract < reading < findings < .',
  'src/host': 'api < facade < program | python | stream < driver < driver-worker | executor < .',
  'src/ingest': 'contract < text < formats | rows < layouts | fast-path | tables < reading < spark-files < .',
  'src/ingest/formats': 'streams < archives | json | typed < access-log | xlsx < .',
  'src/modules':
    'parameters < script < strategies < filters < behaviour < analyses | generator < ad-stream | runs < .',
  'src/modules/analyses': '* < .',
  'src/notebook': 'common < widgets | document < state < inspector < cells < features < app',
  'src/notebook/cells': 'chart | compare | export < .',
  'src/notebook/features': 'analyses | data < library | notebook-page < *',
  'src/notebook/features/analyses': 'shared < * < .',
};
