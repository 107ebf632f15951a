import type { Engine } from '../../engine';
import type { SparkJob, SparkJobRequest } from './api';
import { cellsJob } from './cells-job';
import { analysisJob } from './analysis-job';
import { streamJob } from './stream-job';

/** A PySpark job with the SQL and settings that run here, which reads the stored tables' files. */
export function sparkJob(engine: Engine, request: SparkJobRequest): SparkJob {
  if ('cells' in request) return cellsJob(engine, request);
  return request.stream ? streamJob(engine, request) : analysisJob(engine, request);
}
