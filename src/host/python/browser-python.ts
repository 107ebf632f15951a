// The entry point of the worker that runs a notebook's Python cells.
import { browserDistribution } from './browser-distribution';
import type { ToPython } from './python-protocol';
import { servePython } from './python-server';

const hear = servePython(
  (files) => browserDistribution(files as ArrayBuffer),
  (message) => postMessage(message),
);
addEventListener('message', ({ data }: MessageEvent<ToPython>) => hear(data));
