// The order in which a sweep's runs are handed out. A long run that starts last leaves the other workers idle.
// No result depends on the order.

interface Point<Run> {
  readonly runs: readonly Run[];
  /** What its first run took; Infinity until that has ended. */
  cost: number;
}

export interface Turn<Run> {
  run: Run;
  /** Is told what the run took, in any unit. */
  took: (cost: number) => void;
}

/** If a point has a run for every worker, the points keep their order: a sweep that is stopped then has whole ones. */
export function runOrder<Run>(
  runsByPoint: readonly (readonly Run[])[],
  workers: number,
): IterableIterator<Turn<Run>> {
  if (runsByPoint.some(({ length }) => length >= workers))
    return runsByPoint
      .flat()
      .map((run) => ({ run, took: () => {} }))
      .values();
  return longestFirst(runsByPoint);
}

/**
 * First comes one run of each point. Cost tends to rise or fall along a sweep, so these are taken from whichever end
 * has proved the slower. The other replications follow, those of the slowest point first.
 */
function* longestFirst<Run>(runsByPoint: readonly (readonly Run[])[]): Generator<Turn<Run>> {
  const points = runsByPoint
    .filter(({ length }) => length > 0)
    .map((runs): Point<Run> => ({ runs, cost: Infinity }));
  const [front, back] = [0, points.length - 1].map((next) => ({ next, cost: Infinity }));
  for (let turn = 0; front.next <= back.next; turn++) {
    const end = turn === 1 || back.cost > front.cost ? back : front;
    const point = points[end === front ? front.next++ : back.next--];
    yield { run: point.runs[0], took: (cost) => void (point.cost = end.cost = cost) };
  }
  for (const { runs } of points.sort((a, b) => b.cost - a.cost || 0))
    for (const run of runs.slice(1)) yield { run, took: () => {} };
}
