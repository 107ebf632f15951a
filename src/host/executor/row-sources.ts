import type { RowSource } from '../../engine';
import { ingestSources, sparkFileSources } from '../../ingest';
import { adStreamSources } from '../../modules/ad-stream/row-sources';
import { generatorSources } from '../../modules/generator';

/** What every executor is started with. */
export const ROW_SOURCES: Record<string, RowSource> = {
  ...ingestSources,
  ...sparkFileSources,
  ...generatorSources,
  ...adStreamSources,
};
