// The worker. It never looks up from a run: the page cancels one by ending the worker.
import '../without-eval.js';
import { InputError } from '../../core/errors.js';
import { type Trace, traceFromBytes } from '../../trace/trace.js';
import type { Reply, Request, TraceInput } from '../protocol.js';
import { runExperiment } from './experiment.js';
import { LiveMachine } from './live.js';
import { chunksOf, PageResources } from './resources.js';
import { traceCurves, traceSteps } from './trace.js';

let live: LiveMachine | undefined;

const reply = (message: Reply): void => self.postMessage(message);

function opener({ contents, options }: TraceInput): () => Trace {
  return () => traceFromBytes(chunksOf(contents), options);
}

async function serve({ kind, body }: Request): Promise<void> {
  switch (kind) {
    case 'experiment':
      return runExperiment(body.text, new PageResources(body.files), (answer) => reply({ answer }));
    case 'watch':
      live = new LiveMachine(body.text, new PageResources(body.files), body.point);
      return reply({ answer: { ...live.move({ kind: 'look' }), points: live.points } });
    case 'move':
      return reply({ answer: live!.move(body.move, body.job) });
    case 'curves':
      return reply({ answer: traceCurves(opener(body), body.policies, body.options.file) });
    case 'steps':
      return reply({ answer: traceSteps(opener(body), body.policy, body.frames) });
  }
}

self.onmessage = ({ data }: MessageEvent<Request>) => {
  serve(data).catch((error: unknown) =>
    reply({
      problem:
        error instanceof InputError ? { ...error.place, reason: error.reason } : { reason: String(error) },
    }),
  );
};
