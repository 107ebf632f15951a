import { serveExecutor } from '../../engine/platform/node';
import { ingestSources } from '../reading/piece-sources';
import { sparkFileSources } from '../spark-files';

serveExecutor({ ...ingestSources, ...sparkFileSources });
