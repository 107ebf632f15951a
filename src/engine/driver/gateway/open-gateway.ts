import type { RddLink } from '../rdd/lineage';
import type { Gateway } from './gateway';

/** The same link, which also answers Python. The code for that is loaded when Python first calls. */
export function withGateway(link: RddLink): RddLink {
  let gateway: Promise<Gateway> | undefined;
  return async (request) => {
    if (request.kind !== 'python') return link(request);
    gateway ??= import('./gateway').then(({ Gateway }) => new Gateway(link));
    return { records: [], accumulators: [], value: await (await gateway).answer(request.message) };
  };
}
