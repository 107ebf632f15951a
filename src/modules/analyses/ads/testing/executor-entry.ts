import { serveExecutor } from '../../../../engine/platform/node';
import { ingestSources } from '../../../../ingest';
import { adStreamSources } from '../../../ad-stream/row-sources';

serveExecutor({ ...ingestSources, ...adStreamSources });
